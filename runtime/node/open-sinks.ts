import { STANDARD_STREAM } from "./arguments.js";
import { fs } from "./builtins.js";
import type { BigIntStats } from "node:fs";
import { DescriptorSink, PipeSink, ResumableSink, type ByteSink } from "./byte-sink.js";
import { isAddress } from "./connectors.js";
import { reasonOf, WrongCall } from "./failures.js";
import { identityOf } from "./file-identity.js";
import type { Host } from "./host.js";
import type { Input } from "./inputs.js";

export interface OpenSinks {
  /** An address, and an output whose rows are to be dropped, get none. */
  readonly sinks: readonly (ByteSink | undefined)[];
  /** Cuts each file to its length. What follows a finished job's output is not the job's to cut. */
  readonly accept: (lengths: readonly number[], isFinished: boolean) => void;
  /** Closes the files. Unless they were accepted, all is then as it was. */
  readonly abandon: () => void;
}

/** Opens every output, or none. No file is changed until the whole call has been accepted. */
export function openSinks(
  places: readonly string[],
  inputs: readonly Input[],
  host: Host,
  isResumable: boolean,
): OpenSinks {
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
      const sink = sinkOf(path, status, isResumable);
      files.push(sink);
      if (!status) created.push(fs.realpathSync(path));
      uses.set(sink.identity, `the output ${path}`);
      return sink;
    } catch (error) {
      if (error instanceof WrongCall) throw error;
      throw new WrongCall(`cannot write to ${path}: ${reasonOf(error)}`);
    }
  }

  function abandon(): void {
    for (const file of files) file.close();
    for (const path of created.splice(0)) fs.rmSync(path, { force: true });
  }

  try {
    const sinks = places.map((where) => {
      if (where === "/dev/null" || isAddress(where)) return undefined;
      if (where === STANDARD_STREAM) return claim("standard output", host.standardOutput());
      // Opened anew, a redirected standard error would be emptied, then overwritten by messages.
      if (where === "/dev/stderr") return claim("standard error", new DescriptorSink(where, 2));
      return openFile(where);
    });
    const accept: OpenSinks["accept"] = (lengths, isFinished) => {
      created.length = 0;
      for (const file of files) {
        const length = lengths[sinks.indexOf(file)];
        if (!isFinished || length === 0) file.truncate(length);
        if (file instanceof ResumableSink) file.moveTo(length);
      }
    };
    return { sinks, accept, abandon };
  } catch (error) {
    abandon();
    throw error;
  }
}

function sinkOf(
  path: string,
  status: BigIntStats | undefined,
  isResumable: boolean,
): DescriptorSink {
  const { O_WRONLY, O_RDWR, O_CREAT, O_NONBLOCK } = fs.constants;
  if (isResumable && (status?.isFile() ?? true)) {
    return new ResumableSink(path, fs.openSync(path, O_RDWR | O_CREAT));
  }
  const descriptor = fs.openSync(path, O_WRONLY | O_CREAT);
  if (!status?.isFIFO()) return new DescriptorSink(path, descriptor);
  // Only an open that blocks can wait for the reader. If that has left again, a write will tell.
  try {
    const sink = new PipeSink(path, fs.openSync(path, O_WRONLY | O_NONBLOCK));
    fs.closeSync(descriptor);
    return sink;
  } catch {
    return new DescriptorSink(path, descriptor);
  }
}
