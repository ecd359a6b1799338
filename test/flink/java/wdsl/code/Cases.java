package wdsl.code;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import wdsl.support.JobFault;

/** Prints a line for each input of each case, in a spelling that hides no difference. */
public final class Cases {
    private Cases() {}

    public static <T> void run(List<Supplier<T>> inputs, Function<T, Object> code) {
        for (Supplier<T> input : inputs) {
            String line;
            try {
                line = show(code.apply(input.get()));
            } catch (JobFault fault) {
                line = fault.code + " " + show(fault.getMessage());
            } catch (RuntimeException failure) {
                line = failure.toString().replace('\n', ' ');
            }
            System.out.println(line);
        }
    }

    /** The value once Flink has copied it, written it and read it back, without Kryo. */
    public static <T> T shipped(TypeInformation<T> type, T value) {
        SerializerConfigImpl config = new SerializerConfigImpl();
        config.setGenericTypes(false);
        TypeSerializer<T> serializer = type.createSerializer(config);
        DataOutputSerializer bytes = new DataOutputSerializer(64);
        try {
            serializer.serialize(serializer.copy(value), bytes);
            return serializer.deserialize(new DataInputDeserializer(bytes.getCopyOfBuffer()));
        } catch (java.io.IOException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static String show(Object value) {
        if (value instanceof Double number) {
            return "f" + Double.doubleToLongBits(number);
        }
        if (value instanceof String text) {
            return text.chars()
                    .mapToObj(unit -> unit > 31 && unit < 127 ? "" + (char) unit : "<" + unit + ">")
                    .collect(Collectors.joining("", "'", "'"));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Cases::show).collect(Collectors.joining(",", "[", "]"));
        }
        if (value == null || value instanceof Long || value instanceof Boolean) {
            return String.valueOf(value);
        }
        List<Object> fields = new ArrayList<>();
        for (Field field : value.getClass().getFields()) {
            try {
                if (!Modifier.isStatic(field.getModifiers())) {
                    fields.add(field.get(value));
                }
            } catch (IllegalAccessException failure) {
                throw new IllegalStateException(failure);
            }
        }
        return show(fields);
    }
}
