import { STANDARD_STREAM } from "./arguments.js";
import { fs } from "./builtins.js";
import { DescriptorSink, type ByteSink } from "./byte-sink.js";
import { reasonOf, WrongCall } from "./failures.js";
import { identityOf } from "./file-identity.js";
import type { Host } from "./host.js";
import type { Input } from "./inputs.js";

/**
 * Opens every output, or none: files are emptied only when all have been accepted.
 * An output whose rows are to be dropped gets no sink.
 */
export function openSinks(
  places: readonly string[],
  inputs: readonly Input[],
  host: Host,
): (ByteSink | undefined)[] {
  const uses = new Map(inputs.map((input) => [input.identity, `the input ${input.name}`]));
  const files: DescriptorSink[] = [];
  const created: string[] = [];

  function refuseIfUsed(name: string, identity: string | undefined): void {
    const use = identity && uses.get(identity);
    if (use) throw new WrongCall(`cannot write to ${name}: it is also ${use}`);
  }

  function claim(name: string, sink: ByteSink): ByteSink {
    refuseIfUsed(name, sink.identity);
    uses.set(sink.identity, name);
    return sink;
  }

  function openFile(path: string): ByteSink {
    try {
      const status = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
      refuseIfUsed(path, status && identityOf(status));
      const { O_WRONLY, O_CREAT } = fs.constants;
      const sink = new DescriptorSink(path, fs.openSync(path, O_WRONLY | O_CREAT));
      files.push(sink);
      if (!status) created.push(fs.realpathSync(path));
      uses.set(sink.identity, `the output ${path}`);
      return sink;
    } catch (error) {
      if (error instanceof WrongCall) throw error;
      throw new WrongCall(`cannot write to ${path}: ${reasonOf(error)}`);
    }
  }

  try {
    const sinks = places.map((where) => {
      if (where === "/dev/null") return undefined;
      if (where === STANDARD_STREAM) return claim("standard output", host.standardOutput());
      // Opened anew, a redirected standard error would be emptied, then overwritten by messages.
      if (where === "/dev/stderr") return claim("standard error", new DescriptorSink(where, 2));
      return openFile(where);
    });
    for (const file of files) file.truncate();
    return sinks;
  } catch (error) {
    for (const file of files) file.close();
    for (const path of created) fs.rmSync(path, { force: true });
    throw error;
  }
}
