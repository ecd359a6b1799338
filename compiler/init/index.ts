import { formatJob } from "../../language/format/index.js";
import type { BadRow, InputFormat, ReaderOptions } from "../../runtime/input/row-reader.js";
import type { FieldSchema } from "../../runtime/input/schema.js";
import { onlooker, readerOf, UnusableData, type DataFile } from "./data-file.js";
import {
  chooseDeclared,
  fieldLinesOf,
  fieldSchemasOf,
  leavesOf,
  type Declared,
} from "./declared-fields.js";
import { accessTo, jobText } from "./job-text.js";
import { Profile } from "./profile.js";
import { chooseRoles } from "./roles.js";
import { bestDecimalMarks, scalarOf, type Scalar } from "./scalar-types.js";
import { pathArgument, shellWord } from "./shell.js";
import { Spellings } from "./spellings.js";
import { csvLayoutOf, surveyCsv } from "./survey-csv.js";
import { surveyJson } from "./survey-json.js";
import { timingOf } from "./timing.js";

const HEAD_BYTES = 1 << 20;

export interface InitRequest {
  readonly file: DataFile;
  readonly dataPath: string;
  readonly jobPath: string;
  /** Where the command puts bad rows, if there are any. */
  readonly badRowsPath: string;
  /** False if a CSV is known to have no header. */
  readonly header: boolean;
  /** Arguments that the runner needs in order to open the file. */
  readonly openedWith: readonly string[];
}

export interface FirstJob {
  readonly text: string;
  readonly command: string;
  readonly rows: number;
  /** What was guessed, left out or measured. The job's comments say the same. */
  readonly notes: readonly string[];
}

/** Writes a job for a file, and then reads the file as that job would. */
export async function firstJob(request: InitRequest): Promise<FirstJob> {
  const { file } = request;
  const { format, head, isWhole } = await headOf(file);
  const layout = format === "csv" ? csvLayoutOf(head, isWhole, request.header) : undefined;
  const rows = new Profile({ spellings: new Spellings(format, layout?.delimiter), profiles: 0 });
  if (layout) await surveyCsv(file, layout, rows);
  else await surveyJson(file, rows);

  const leaves = leavesOf(rows);
  const marks = layout ? bestDecimalMarks(leaves, layout.delimiter) : [undefined];
  const decimal = marks.length > 1 && marks[0] && layout?.delimiter === ";" ? "comma" : marks[0];
  const scalars = leaves.flatMap((leaf) => scalarOf(leaf, decimal) ?? []);
  const roles = chooseRoles(scalars);
  const declared = chooseDeclared(scalars, Object.values(roles).filter(Boolean));
  const fields = fieldSchemasOf(rows, declared);
  if (fields.length === 0) throw new UnusableData("it has no fields that a job could declare");

  const header = layout?.header ?? true;
  let trial = await tryReading(file, fields, { format, header, decimal });
  if (layout && trial.firstBad) {
    const stated = await tryReading(file, fields, {
      format,
      header,
      decimal,
      delimiter: layout.delimiter,
    });
    if (stated.rows > trial.rows) trial = stated;
  }
  const { firstBad, options } = trial;
  if (firstBad?.fatal) throw new UnusableData(`line ${firstBad.line}: ${firstBad.cause}`);

  const keys = roles.key?.profile.distinct.size ?? 1;
  const timing = roles.time?.time && timingOf(roles.time.time, trial.rows / keys);
  const words = [
    ...["wdsl", "run", pathArgument(request.jobPath), pathArgument(request.dataPath)],
    ...request.openedWith,
    ...(header ? [] : ["--no-header"]),
    ...(options.delimiter ? ["--delimiter", options.delimiter] : []),
    ...(decimal ? ["--decimal", decimal] : []),
    ...(timing?.needsSort ? ["--sort"] : []),
    ...(firstBad ? ["--bad-rows", pathArgument(request.badRowsPath)] : []),
  ];
  const command = words.map(shellWord).join(" ");
  const notes = [
    timing?.explanation ?? noTimeNote(scalars),
    ...[...declared.values()].map(dateOrderNote),
    !header && request.header && "A guess: the first line is a row, not a header.",
    decimal &&
      marks.length > 1 &&
      `A guess: the decimal mark is a ${decimal}. The numbers fit either.`,
    partialNote(rows, declared),
    firstBad &&
      `Bad rows: ${trial.badRows}, the first on line ${firstBad.line}. --bad-rows sets them aside.`,
  ].filter((note) => typeof note === "string");
  const fieldLines = fieldLinesOf(rows, declared);
  const draft = jobText({ ...roles, command, notes, fieldLines, timing });
  const text = formatJob(draft) ?? draft;
  return { text, command, rows: trial.rows, notes };
}

interface Head {
  readonly format: InputFormat;
  readonly head: Uint8Array;
  readonly isWhole: boolean;
}

async function headOf(file: DataFile): Promise<Head> {
  let found: Head | undefined;
  await file({
    openReader: ({ format }) =>
      onlooker((bytes, start, end, isWhole) => {
        if (end === start || (!isWhole && end - start < HEAD_BYTES)) return start;
        found = { format, head: bytes.slice(start, end), isWhole };
        return end;
      }),
    onBatch: () => false,
  });
  if (found === undefined) throw new UnusableData("it is empty");
  return found;
}

interface Trial {
  readonly options: ReaderOptions;
  rows: number;
  badRows: number;
  /** Or the one that stopped the reading. */
  firstBad?: BadRow;
}

async function tryReading(
  file: DataFile,
  fields: readonly FieldSchema[],
  options: ReaderOptions,
): Promise<Trial> {
  const trial: Trial = { options, rows: 0, badRows: 0 };
  await file({
    openReader: () => readerOf(fields, options, () => undefined),
    onBatch({ count }) {
      trial.rows += count;
      return true;
    },
    onBadRow(badRow) {
      if (trial.badRows++ === 0 || badRow.fatal) trial.firstBad = badRow;
    },
  });
  return trial;
}

function noTimeNote(scalars: readonly Scalar[]): string {
  const cause = scalars.some(({ time }) => time) ? "No time is in every row" : "No field is a time";
  return `${cause}, so the window counts rows.`;
}

function dateOrderNote(scalar: Scalar): string | undefined {
  const { time, profile } = scalar;
  const other = time && profile.timeForms.find((form) => form !== time)?.options.format;
  if (!other || time.isNumber) return undefined;
  const [guess, otherwise] = other.startsWith("M") ? ["day", "month"] : ["month", "day"];
  const fix = `If the ${otherwise} is first, write format: ${JSON.stringify(other)}.`;
  return `A guess: ${accessTo(scalar)} has the ${guess} first. ${fix}`;
}

function partialNote(rows: Profile, declared: Declared): string | undefined {
  const leaves = leavesOf(rows);
  const hasMore =
    rows.isPartial || leaves.some(({ path }) => path.some(({ isPartial }) => isPartial));
  if (leaves.length === declared.size && !hasMore) return undefined;
  const total = hasMore ? "the" : `the ${leaves.length}`;
  return `Only ${declared.size} of ${total} fields are declared. The job skips the others.`;
}
