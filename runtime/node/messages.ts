import { JobFault, type Operator } from "../core/index.js";
import type { RowInHand } from "./cursor.js";
import { reasonOf, RunFailure, WrongCall } from "./failures.js";

const EXCERPT_LENGTH = 160;
const LINE_LENGTH = 1000;

export function describeFailure(job: string, error: unknown, failedRow?: RowInHand): string {
  if (error instanceof WrongCall) {
    const hint = error.hint ?? "See --help.";
    return lines(`${job}: error[wrong-call]: ${error.message}`, `  ${hint}`);
  }
  if (error instanceof RunFailure) {
    const raw = error.raw?.trim();
    const heading = `${error.place}: error[${error.code}]: ${error.message}`;
    return lines(heading, ...(raw ? [`  | ${clip(raw, EXCERPT_LENGTH)}`] : []));
  }
  const heading =
    error instanceof JobFault
      ? `${error.place}: error[${error.code}]: ${error.reason}`
      : `${job}: error[internal]: ${reasonOf(error)}`;
  if (!failedRow) return lines(heading);
  return lines(
    heading,
    `  while handling the row at ${failedRow.place}`,
    `  | ${clip(failedRow.fields, EXCERPT_LENGTH)}`,
  );
}

/** Empty if every row that reached a window is accounted for. */
export function describeLostRows(operators: readonly Operator[]): string {
  return operators
    .flatMap(({ name, place, lost, keepsLateRows }) => {
      const warn = (count: number, code: string, fate: string, hint: string): string => {
        if (count === 0) return "";
        const rows = `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} row${count === 1 ? "" : "s"}`;
        return lines(`${place}: warning[${code}]: ${name} dropped ${rows} ${fate}`, `  ${hint}`);
      };
      return [
        warn(
          keepsLateRows ? 0 : lost.late,
          "late-rows",
          "that came too late",
          "Raise outOfOrder, add allowedLateness, or keep them with lateData.",
        ),
        warn(
          lost.inNoWindow,
          "rows-in-no-window",
          "that fell in no window",
          "The windows leave gaps between them.",
        ),
        warn(
          lost.neverFired,
          "rows-never-fired",
          "whose window never fired for them",
          "The window or the input ended before the trigger's next firing.",
        ),
      ];
    })
    .join("");
}

/** Data must not be able to steer a terminal, or to pass for a message of its own. */
function lines(...texts: string[]): string {
  const unprintable = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;
  return texts.map((text) => `${clip(text, LINE_LENGTH).replace(unprintable, escape)}\n`).join("");
}

function escape(character: string): string {
  const short = JSON.stringify(character).slice(1, -1);
  if (short !== character) return short;
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;
}
