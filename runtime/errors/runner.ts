import { entry, error, note, warning } from "./entry.js";

export const runnerCodes = {
  "wrong-call": error(
    "The arguments are wrong, a file that they name cannot be used, or they differ from a checkpoint's. The status is 2.",
    "Follow the message's hint, or see `--help`.",
  ),
  "read-failed": error(
    "The system or a broker refused a read, or the input is in a form that wdsl does not read.",
    "Remove the cause that the message names, and run the job again.",
  ),
  "write-failed": error(
    "The system or a broker refused a write, as on a full disk.",
    "Remove the cause that the message names, and run the job again.",
  ),
  internal: error("A defect in wdsl.", "Report it, with the job and the row that is named."),
  interrupted: entry(
    ["warning", "note"],
    "[SIGINT or SIGTERM](checkpoints.md#signals) stopped the job, with status 130 or 143. With a checkpoint, it is a note.",
    "With `--checkpoint`, the same command goes on from there.",
  ),
  "late-rows": warning(
    "Rows came [too late](lost-rows.md#late-rows) for their window, and the job has no `lateData` for them.",
    "Use the `--sort`, `outOfOrder` or `allowedLateness` that the message suggests.",
  ),
  "rows-in-no-window": warning(
    "Rows fell between windows.",
    "If they should count, make the slide no longer than the size.",
  ),
  "rows-never-fired": warning(
    "Rows were left in a window that ended without firing for them.",
    "Add `endOfInput()` to the [trigger](windows.md#triggers), inside `any(…)`.",
  ),
  "no-output": warning(
    "A stage passed none of its rows on, and no output got a row.",
    "Look at the stage that the message names.",
  ),
  "missed-rows": warning(
    "A followed file was rotated in a way that [may have lost rows](live.md#when-rows-may-be-missing).",
    "Rotate by renaming, and leave the newest rotated file uncompressed.",
  ),
  "input-replaced": warning(
    "Another file took an input's name while it was being read. The results are those of the whole old file.",
    "Run the job again for the new file, or use [`--follow`](live.md) on a log that rotates.",
  ),
  "output-kept": note(
    "The run stopped before it had accepted its inputs, so an output file still holds what it held before.",
    "Do not take that file for this run's results.",
  ),
  "fewer-threads": warning(
    "`ulimit -v` or `ulimit -d` leaves no room for the [threads](runner.md#threads) that `--threads` asks for. The results are the same.",
    "Raise the limit, or leave `--threads` out.",
  ),
  "not-split": warning(
    "`--key-groups` was given, but this job or this run [cannot be split](runner.md#key-groups). The results are the same.",
    "Leave `--key-groups` out, or remove the cause that the message names.",
  ),
  "long-gap": warning(
    "Time leapt so far that `emitEmpty` has over 100,000 [empty windows](lost-rows.md#a-long-gap) to fire for one key.",
    "Mend the time of the row that is named, or of the one before it. `expireAfter` ends a key's empty windows.",
  ),
  "out-of-memory": error(
    "The job's state has outgrown Node's [heap](lost-rows.md#memory). The last checkpoint stands.",
    "Keep less state in the windows that are named, or run again with a larger `--max-old-space-size`.",
  ),
  "memory-low": warning(
    "The job's state nears the limit of [memory](lost-rows.md#memory).",
    "Keep less state in the windows that are named, or give Node more memory.",
  ),
  waiting: note(
    "A live job has open windows, but has given nothing for 10 seconds.",
    "Send the row that the message names, or add [`idleAfter`](lost-rows.md#a-quiet-input).",
  ),
};
