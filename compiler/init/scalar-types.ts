import type { DecimalMark } from "../../runtime/input/row-reader.js";
import { suggests, TIME_WORDS } from "./names.js";
import type { Profile } from "./profile.js";
import { BOOL, DECIMAL_MARKS, floatWith, intWith } from "./spellings.js";
import type { TimeForm } from "./time-forms.js";

/** Fewer rising numbers than this are no sign of a clock. */
const STEPS_OF_A_CLOCK = 10;

export interface Scalar {
  readonly profile: Profile;
  readonly kind: "string" | "int" | "float" | "bool" | "timestamp";
  readonly nullable: boolean;
  readonly time?: TimeForm;
}

/** Undefined unless one scalar type reads all its values. */
export function scalarOf(profile: Profile, mark: DecimalMark | undefined): Scalar | undefined {
  if (profile.records > 0 || profile.lists > 0) return undefined;
  const nullable = profile.hasGaps || profile.nullWords > 0;
  if (profile.scalars > profile.nullWords) {
    const time = timeOf(profile);
    if (time) return { profile, kind: "timestamp", nullable, time };
    const readings = profile.isCode ? 0 : profile.readings;
    if (readings & intWith(mark)) return { profile, kind: "int", nullable };
    if (readings & floatWith(mark)) return { profile, kind: "float", nullable };
    // A column of nothing but `F` or `N` is as likely a code.
    const isOneLetter = [...profile.distinct].join("").length === 1;
    if (readings & BOOL && !isOneLetter) return { profile, kind: "bool", nullable };
  }
  return profile.hasBareBool ? undefined : { profile, kind: "string", nullable: profile.hasGaps };
}

/** Of day first and month first, the more orderly; then the one whose times lie closer together. */
function timeOf({ timeForms, name, isItem }: Profile): TimeForm | undefined {
  const form = timeForms.toSorted((a, b) => b.orderliness - a.orderliness || a.span - b.span).at(0);
  if (form === undefined || (isItem && Object.keys(form.options).length > 0)) return undefined;
  if (!form.isNumber || suggests(name, TIME_WORDS)) return form;
  // Counters and ids rise too, but seldom have as many digits as epoch milliseconds.
  const isClock = form.stepsForward >= STEPS_OF_A_CLOCK && form.orderliness > 0.9;
  return isClock && Object.keys(form.options).length === 0 ? form : undefined;
}

/** The decimal marks that make the most columns numbers. The first is the one to use. */
export function bestDecimalMarks(
  columns: readonly Profile[],
  delimiter: string,
): (DecimalMark | undefined)[] {
  const counts = DECIMAL_MARKS.map(
    (mark) => columns.filter(({ readings }) => readings & floatWith(mark)).length,
  );
  const best = DECIMAL_MARKS.filter((_, at) => counts[at] === Math.max(...counts));
  // Between tabs or pipes the runner would read 1.234 as it stands, even beside 1,5.
  const showsCommas = best.includes("comma") && !best.includes("point");
  return showsCommas && "\t|".includes(delimiter) ? ["comma"] : best;
}
