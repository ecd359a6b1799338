// The SIMD scanner reads numbers and times itself, so each form is held against the general path.
import { afterEach, expect, test, vi } from "vitest";
import { FLOAT, INT, STRING, TIMESTAMP } from "../../../language/types.js";
import { SimdScanner } from "../../../runtime/input/simd/simd-scanner.js";
import { read, readersOf, record, seeded } from "./harness.js";

const ROWS = 100 * Number(process.env.READER_FUZZ_ROUNDS ?? 20);
const random = seeded(11);
const digits = (count) => Array.from({ length: count }, () => random.below(10)).join("");
const below = (limit) => String(random.below(limit)).padStart(2, "0");
const sign = () => random.pick(["", "", "-"]);

const number = () =>
  sign() + digits(random.below(18)) + random.pick(["", `.${digits(random.below(20))}`]);
/** Exactly between two doubles, or as near to that as the digits allow. */
const closeCall = () => `${2n ** 52n + BigInt(digits(14))}.${random.pick(["5", "49", "51", "50"])}`;
const shortest = () => String(Number(`0.${digits(18)}`) * 10 ** random.below(9));
const isoTime = () =>
  `${random.pick([digits(4), "2024", "2100"])}-${below(14)}-${below(33)}${random.pick(["T", " "])}` +
  `${below(25)}:${below(61)}:${below(61)}${random.pick(["", `.${digits(random.below(8))}`])}` +
  random.pick(["", "Z", `+${below(20)}:${below(61)}`, `-${below(20)}:30`, "+0100", "z"]);
const zoned = { ...TIMESTAMP, timestampOptions: { zone: "Europe/Berlin" } };
const inSeconds = { ...TIMESTAMP, timestampOptions: { unit: "seconds" } };

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test.each([
  ["floats", FLOAT, number],
  ["close calls", FLOAT, closeCall],
  ["shortest forms", FLOAT, shortest],
  ["ints", INT, () => sign() + digits(1 + random.below(17)) + random.pick(["", "", ".0", ".5"])],
  ["epoch milliseconds", TIMESTAMP, () => sign() + digits(9 + random.below(7))],
  ["epoch seconds", inSeconds, () => digits(8 + random.below(4)) + random.pick(["", ".25"])],
  ["ISO times", TIMESTAMP, () => `"${isoTime()}"`],
  ["local times", zoned, () => `"${isoTime()}"`],
])("%s", (_, type, make) => {
  const values = Array.from({ length: ROWS }, make);
  const inputs = [
    ["json", values.map((value) => `{"a":${value}}\n`).join("")],
    ["csv", `a\n${values.map((value) => `${value}\n${value.replaceAll('"', "")}\n`).join("")}`],
  ];
  for (const [format, input] of inputs) {
    const expected = read(readersOf(record({ a: type }), { optimize: false }), input, { format });
    expect(expected.rows.length).toBeGreaterThan(ROWS / 10);
    expect(read(readersOf(record({ a: type })), input, { format })).toEqual(expected);
  }
});

const LINES = Array.from({ length: 5000 }, (_, n) => `{"k":"key ${n}","n":${n}}\n`).join("");
const readLines = () => read(readersOf(record({ k: STRING, n: INT })), LINES);

test("regular lines go through the scanner", () => {
  const { matchLines } = SimdScanner.prototype;
  let matched = 0;
  vi.spyOn(SimdScanner.prototype, "matchLines").mockImplementation(function (...parts) {
    const before = parts[3].count;
    const after = matchLines.apply(this, parts);
    matched += parts[3].count - before;
    return after;
  });
  expect(readLines().rows[4999]).toEqual({ k: "key 4999", n: 4999 });
  expect(matched).toBe(4999);
});

test("without WebAssembly the rows are the same", () => {
  const expected = readLines();
  vi.stubGlobal("WebAssembly", undefined);
  expect(readLines()).toEqual(expected);
});
