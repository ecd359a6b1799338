import { BuildFailure } from "../build-failure.js";

export const EXIT = { done: 0, fault: 1, wrongCall: 2 } as const;

/** A mistake on the command line. */
export class WrongCall extends Error {}

/** Runs a command and sets the exit status, unless the command leaves that to a runner. */
export async function perform(command: () => Promise<number | undefined>): Promise<void> {
  try {
    const status = await command();
    if (status !== undefined) process.exitCode = status;
  } catch (error) {
    const foreseen = error instanceof WrongCall || error instanceof BuildFailure;
    const preface = foreseen ? "" : "this is a fault in wdsl, not in the job: ";
    const detail = process.env.WDSL_DEBUG && error instanceof Error ? error.stack : reasonOf(error);
    tell(`wdsl: error: ${preface}${detail}`);
    process.exitCode = error instanceof WrongCall ? EXIT.wrongCall : EXIT.fault;
  }
}

/** Standard output is for a job's results alone. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** The words of an error, without the code and system call that Node puts around them. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
