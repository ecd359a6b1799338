// Carries a window's results from a key group to the rest of the job, on the job's own thread.
import type { ValueSchema } from "../../engine/batch/schema.js";
import { parseRowType } from "../../engine/job/row-type.js";
import type { ByteWriter } from "../../engine/text/byte-writer.js";

/** Reading moves `at` past the value. */
export interface ByteReader {
  view: DataView;
  at: number;
}

export interface RowCodec {
  write(out: ByteWriter, value: unknown): void;
  read(from: ByteReader): unknown;
}

/** A call takes only so many arguments. */
const UNITS_PER_CALL = 4096;

/** `type` is as a job spells it. */
export function rowCodecOf(type: string): RowCodec {
  return codecOf(parseRowType(type));
}

export function writeDouble(out: ByteWriter, value: number): void {
  out.reserve(8);
  out.view.setFloat64(out.length, value, true);
  out.length += 8;
}

export function readDouble(from: ByteReader): number {
  return from.view.getFloat64((from.at += 8) - 8, true);
}

const numbers: RowCodec = { write: writeDouble, read: readDouble };

const bools: RowCodec = {
  write: (out, value) => out.writeByte(Number(value)),
  read: (from) => from.view.getUint8(from.at++) === 1,
};

/** As UTF-16, since a string may hold half of a surrogate pair. */
const strings: RowCodec = {
  write(out, text: string) {
    writeDouble(out, text.length);
    out.reserve(2 * text.length);
    const { view, length } = out;
    for (let at = 0; at < text.length; at++)
      view.setUint16(length + 2 * at, text.charCodeAt(at), true);
    out.length += 2 * text.length;
  },
  read(from) {
    let text = "";
    for (let left = readDouble(from); left > 0; left -= UNITS_PER_CALL) {
      const units = new Array<number>(Math.min(left, UNITS_PER_CALL));
      for (let at = 0; at < units.length; at++)
        units[at] = from.view.getUint16(from.at + 2 * at, true);
      from.at += 2 * units.length;
      text += String.fromCharCode(...units);
    }
    return text;
  },
};

function codecOf({ type, fields, element }: ValueSchema): RowCodec {
  const kind = type.replace(/\?$/, "");
  const scalars = kind === "string" ? strings : kind === "bool" ? bools : numbers;
  const codec = fields ? records(fields) : element ? lists(codecOf(element)) : scalars;
  return type === kind && type !== "null" ? codec : nullable(codec);
}

function nullable(inner: RowCodec): RowCodec {
  return {
    write(out, value) {
      bools.write(out, value !== null);
      if (value !== null) inner.write(out, value);
    },
    read: (from) => (bools.read(from) ? inner.read(from) : null),
  };
}

function lists(element: RowCodec): RowCodec {
  return {
    write(out, list: unknown[]) {
      writeDouble(out, list.length);
      for (const item of list) element.write(out, item);
    },
    read: (from) => Array.from({ length: readDouble(from) }, () => element.read(from)),
  };
}

function records(fields: NonNullable<ValueSchema["fields"]>): RowCodec {
  const names = fields.map(({ name }) => name);
  const codecs = fields.map(codecOf);
  // With every field already in place, assigning to `__proto__` is as harmless as any other.
  const blank: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return {
    write(out, record: Record<string, unknown>) {
      for (let at = 0; at < names.length; at++) codecs[at].write(out, record[names[at]]);
    },
    read(from) {
      const record = { ...blank };
      for (let at = 0; at < names.length; at++) record[names[at]] = codecs[at].read(from);
      return record;
    },
  };
}
