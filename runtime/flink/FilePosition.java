package wdsl.support;

import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

import java.io.IOException;

/** The one split of a {@link FileRowSource}: how many rows of which file have been read. */
record FilePosition(int file, String name, long rows) implements SourceSplit {
    static final FilePosition START = new FilePosition(0, "", 0);

    @Override
    public String splitId() {
        return "files";
    }

    static final class Serializer implements SimpleVersionedSerializer<FilePosition> {
        @Override
        public int getVersion() {
            return 1;
        }

        @Override
        public byte[] serialize(FilePosition position) throws IOException {
            DataOutputSerializer out = new DataOutputSerializer(64);
            out.writeInt(position.file);
            out.writeUTF(position.name);
            out.writeLong(position.rows);
            return out.getCopyOfBuffer();
        }

        @Override
        public FilePosition deserialize(int version, byte[] bytes) throws IOException {
            DataInputDeserializer in = new DataInputDeserializer(bytes);
            return new FilePosition(in.readInt(), in.readUTF(), in.readLong());
        }
    }
}
