package wdsl.support;

import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.util.FileUtils;

import java.io.File;
import java.io.IOException;
import java.util.Comparator;
import java.util.stream.Stream;

/** The checkpoints of a job's embedded runs, in a folder that holds nothing else. */
final class LocalCheckpoints {
    private final File folder;

    LocalCheckpoints(String job, JobCall call) {
        folder = new File(call.checkpointFolder, job + "-embedded").getAbsoluteFile();
    }

    /** Makes the run write its checkpoints here, and start from the latest one. */
    void resume(JobCall call, Configuration settings) {
        if (call.inputPlaces().contains(JobCall.STANDARD_STREAM)) {
            throw new WrongCall(
                    "--checkpoint needs input that can be read again, not standard input");
        }
        if (JobCall.isAddress(call.checkpointFolder)
                || !(folder.mkdirs() || folder.isDirectory())) {
            throw new WrongCall(
                    "cannot use " + call.checkpointFolder + " as a folder for checkpoints");
        }
        settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file://" + folder);
        // Flink keeps each complete checkpoint in JOB-ID/chk-N/_metadata.
        children(folder, "[0-9a-f]{32}")
                .flatMap(run -> children(run, "chk-\\d+"))
                .flatMap(checkpoint -> children(checkpoint, "_metadata"))
                .max(Comparator.comparingLong(File::lastModified))
                .map(latest -> "file://" + latest.getParent())
                .ifPresent(latest -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, latest));
    }

    /** Flink leaves those of earlier runs, from which the next run would wrongly resume. */
    void delete() {
        try {
            FileUtils.deleteDirectory(folder);
        } catch (IOException error) {
            throw RunFailure.ofWrite(folder.getPath(), error);
        }
    }

    private static Stream<File> children(File parent, String pattern) {
        File[] found = parent.listFiles(child -> child.getName().matches(pattern));
        return found == null ? Stream.empty() : Stream.of(found);
    }
}
