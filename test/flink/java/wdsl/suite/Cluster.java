package wdsl.suite;

import java.util.concurrent.TimeUnit;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** An embedded Flink on the loopback address, which runs one job graph after another. */
public final class Cluster implements AutoCloseable {
    private MiniCluster cluster;

    public static StreamExecutionEnvironment newEnvironment() {
        Configuration settings = new Configuration();
        settings.setString("parallelism.default", "1");
        settings.setString("pipeline.generic-types", "false");
        settings.setString("pipeline.auto-watermark-interval", "0");
        settings.setString("restart-strategy.type", "none");
        return new StreamExecutionEnvironment(settings);
    }

    /** Returns when the job has ended, and throws what made it fail. */
    public void run(StreamExecutionEnvironment environment) throws Exception {
        JobGraph graph = environment.getStreamGraph().getJobGraph();
        if (cluster == null) start();
        cluster.submitJob(graph).get();
        try {
            cluster.requestJobResult(graph.getJobID())
                    .get(2, TimeUnit.MINUTES)
                    .toJobExecutionResult(getClass().getClassLoader());
        } finally {
            cluster.cancelJob(graph.getJobID());
        }
    }

    public static Throwable rootOf(Throwable failure) {
        return failure.getCause() == null ? failure : rootOf(failure.getCause());
    }

    @Override
    public void close() throws Exception {
        if (cluster != null) cluster.close();
    }

    private void start() throws Exception {
        Configuration settings = new Configuration();
        for (String part : new String[] {"jobmanager", "taskmanager"}) {
            settings.setString(part + ".bind-host", "127.0.0.1");
        }
        settings.setString("jobmanager.rpc.address", "127.0.0.1");
        settings.setString("taskmanager.host", "127.0.0.1");
        settings.setString("rest.address", "127.0.0.1");
        settings.setString("rest.bind-address", "127.0.0.1");
        settings.setString("rest.bind-port", "0");
        cluster =
                new MiniCluster(
                        new MiniClusterConfiguration.Builder()
                                .setConfiguration(settings)
                                .setCommonBindAddress("127.0.0.1")
                                .setNumSlotsPerTaskManager(4)
                                .build());
        cluster.start();
    }
}
