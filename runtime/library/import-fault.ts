import { JobFault } from "../core/job-fault.js";

/** An imported function threw `cause`, which may be any value. */
export function importFault(name: string, cause: unknown, place: string): JobFault {
  return new JobFault(place, "import-failed", `${name} failed: ${describe(cause)}`, { cause });
}

function describe(cause: unknown): string {
  try {
    return cause instanceof Error ? cause.message : String(cause);
  } catch {
    return "it threw a value that has no text";
  }
}
