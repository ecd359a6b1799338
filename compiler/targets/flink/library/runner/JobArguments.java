package wdsl.support.runner;

import wdsl.support.errors.UsageError;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A command line, parsed into options and files in their given order. */
final class JobArguments {
    enum Option {
        INPUT("NAME=FILE", "Read source NAME from FILE; repeat for more files"),
        OUTPUT("[NAME=]FILE", "Write output NAME, or the first output, to FILE"),
        FORMAT("FORMAT", "json, jsonl, ndjson or csv (default: by name or content)"),
        OUTPUT_FORMAT("FORMAT", "jsonl or csv (default: by name)"),
        NO_HEADER("", "CSV columns are the source's fields, in order"),
        PARALLELISM("N", "Run N tasks for each keyed window"),
        CHECKPOINT("DIR", "Keep checkpoints in DIR"),
        CHECKPOINT_EVERY("DURATION", "The time between checkpoints (default: 10s)"),
        KAFKA_CONFIG("FILE", "Properties for the Kafka clients"),
        HELP("", "Show this text");

        final String flag = "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
        final String value;
        final String help;

        Option(String value, String help) {
            this.value = value;
            this.help = help;
        }
    }

    /** The option is null for a file that stands alone. */
    record Argument(Option option, String value) {}

    private static final List<String> NODE_ONLY =
            List.of(
                    "--bad-rows",
                    "--decimal",
                    "--delimiter",
                    "--encoding",
                    "--follow",
                    "--key-groups",
                    "--metrics",
                    "--sort",
                    "--stats",
                    "--threads");

    final List<Argument> all = new ArrayList<>();

    JobArguments(String[] words) {
        boolean takesOptions = true;
        for (int index = 0; index < words.length; index++) {
            String word = words[index];
            if (!takesOptions || !isOption(word)) {
                all.add(new Argument(null, word));
            } else if (word.equals("--")) {
                takesOptions = false;
            } else {
                String[] parts = word.split("=", 2);
                Option option = optionOf(parts[0]);
                String value = parts.length == 2 ? parts[1] : "";
                boolean takesValue = !option.value.isEmpty();
                boolean valueFollows = index + 1 < words.length && !isOption(words[index + 1]);
                if (takesValue && parts.length == 1 && valueFollows) {
                    value = words[++index];
                }
                if (!takesValue && parts.length == 2) {
                    throw new UsageError(option.flag + " takes no value");
                }
                if (takesValue && value.isEmpty()) {
                    String hint = "Write " + option.flag + " " + option.value + ".";
                    throw new UsageError(option.flag + " needs a value", hint);
                }
                all.add(new Argument(option, value));
            }
        }
    }

    /** Null if the option is not given. */
    String last(Option option) {
        String value = null;
        for (Argument argument : all) {
            if (argument.option == option) {
                value = argument.value;
            }
        }
        return value;
    }

    static String help(String job, JobEndpoints endpoints) {
        StringBuilder text = new StringBuilder("Runs the job " + job + " on Apache Flink.\n\n");
        text.append("Sources: " + String.join(", ", endpoints.sources) + "\n");
        text.append("Outputs: " + String.join(", ", endpoints.outputs) + "\n\n");
        text.append("Arguments: [FILE...] [options]\n");
        text.append(
                "A FILE can be kafka://host:port/topic, or - for standard input or output.\n\n");
        for (Option option : Option.values()) {
            text.append(
                    String.format("  %-28s %s\n", option.flag + " " + option.value, option.help));
        }
        return text + "\nExit status: 0 done, 1 a fault in the job or the data, 2 a wrong call.";
    }

    private static boolean isOption(String word) {
        return word.length() > 1 && word.startsWith("-");
    }

    private static Option optionOf(String flag) {
        for (Option option : Option.values()) {
            if (option.flag.equals(flag.equals("-h") ? "--help" : flag)) {
                return option;
            }
        }
        if (NODE_ONLY.contains(flag)) {
            String hint =
                    flag.equals("--threads")
                            ? "Use --parallelism N."
                            : "Leave it out, or run the job without --target flink.";
            throw new UsageError(flag + " is an option of the Node runner, not of Flink", hint);
        }
        throw new UsageError("unknown option " + flag, "See --help for the options on Flink.");
    }
}
