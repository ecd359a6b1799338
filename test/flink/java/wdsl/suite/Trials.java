package wdsl.suite;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Runs the trials in one JSON file, and writes each one's rows or failure to another. */
public final class Trials {
    private static final int JOBS_PER_GRAPH = 40;

    private final Map<String, Object> answers = new HashMap<>();

    public static void main(String[] arguments) throws Exception {
        ObjectMapper json = new ObjectMapper();
        Trials trials = new Trials();
        List<Trial> embedded = new ArrayList<>();
        for (JsonNode request : json.readTree(new File(arguments[0]))) {
            Trial trial = new Trial(request);
            if (trial.byHand) trials.runByHand(trial);
            else embedded.add(trial);
        }
        try (Cluster cluster = new Cluster()) {
            for (int from = 0; from < embedded.size(); from += JOBS_PER_GRAPH) {
                int to = Math.min(from + JOBS_PER_GRAPH, embedded.size());
                trials.runTogether(cluster, embedded.subList(from, to));
            }
        }
        json.writeValue(new File(arguments[1]), trials.answers);
        System.exit(0);
    }

    /** One job's failure ends the whole graph, which is then halved until that job is alone. */
    private void runTogether(Cluster cluster, List<Trial> trials) {
        try {
            StreamExecutionEnvironment environment = Cluster.newEnvironment();
            DataStream<Long> start = environment.fromSequence(0, 0);
            for (Trial trial : trials) trial.define(start);
            cluster.run(environment);
            trials.forEach(this::pass);
        } catch (Throwable failure) {
            if (trials.size() == 1) {
                fail(trials.get(0), failure);
                return;
            }
            runTogether(cluster, trials.subList(0, trials.size() / 2));
            runTogether(cluster, trials.subList(trials.size() / 2, trials.size()));
        }
    }

    private void runByHand(Trial trial) {
        try {
            StreamExecutionEnvironment environment = Cluster.newEnvironment();
            trial.define(environment.fromSequence(0, 0));
            try (HandDriven job = new HandDriven(environment.getStreamGraph())) {
                for (JsonNode step : trial.steps) {
                    perform(trial, job, step);
                    trial.step++;
                }
                pass(trial);
            }
        } catch (Throwable failure) {
            fail(trial, failure);
        }
    }

    private static void perform(Trial trial, HandDriven job, JsonNode step) throws Exception {
        if (step.has("clock")) {
            job.clock(step.get("clock").asLong());
        } else if (step.has("source")) {
            job.send(trial.entrances.get(step.get("source").asText()), step.get("json").asText());
        } else {
            job.watermark(trial.entrances.get(step.get("end").asText()), Long.MAX_VALUE);
        }
    }

    private void pass(Trial trial) {
        answers.put(trial.name, Map.of("results", List.copyOf(trial.results)));
    }

    private void fail(Trial trial, Throwable failure) {
        Throwable root = Cluster.rootOf(failure);
        StringBuilder text = new StringBuilder(root.toString());
        Arrays.stream(root.getStackTrace()).limit(6).forEach(at -> text.append("\n  at " + at));
        answers.put(trial.name, Map.of("failure", text.toString()));
    }
}
