package wdsl.suite;

import java.lang.reflect.Proxy;
import org.apache.flink.api.common.operators.ProcessingTimeService.ProcessingTimeCallback;
import org.apache.flink.streaming.api.operators.InternalTimeServiceManager.Provider;
import org.apache.flink.streaming.api.operators.InternalTimeServiceManagerImpl;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;

/**
 * One clock for several harnesses. A harness alone runs a timer for t when the clock reads t; a
 * real task waits for t + 1 (flink-behaviour.test.ts pins that), and so does this.
 */
final class HandClock {
    long now;

    void attach(AbstractStreamOperatorTestHarness<?> harness) {
        Provider usual = InternalTimeServiceManagerImpl::create;
        harness.setTimeServiceManagerProvider(
                proxy(
                        Provider.class,
                        (self, method, arguments) -> {
                            for (int at = 0; at < arguments.length; at++) {
                                if (arguments[at] instanceof ProcessingTimeService service) {
                                    arguments[at] = wrap(service);
                                }
                            }
                            return method.invoke(usual, arguments);
                        }));
    }

    static <T> T proxy(Class<T> type, java.lang.reflect.InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private ProcessingTimeService wrap(ProcessingTimeService service) {
        return proxy(
                ProcessingTimeService.class,
                (self, method, arguments) -> {
                    if (method.getName().equals("getCurrentProcessingTime")) return now;
                    if (!method.getName().equals("registerTimer")) {
                        return method.invoke(service, arguments);
                    }
                    long time = (Long) arguments[0];
                    ProcessingTimeCallback callback = (ProcessingTimeCallback) arguments[1];
                    long due = time == Long.MAX_VALUE ? time : time + 1;
                    return service.registerTimer(due, unused -> callback.onProcessingTime(time));
                });
    }
}
