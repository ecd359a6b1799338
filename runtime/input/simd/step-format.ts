// How a step lies in the scanner's memory. Both the host and the AssemblyScript import this.
// A step is a run of literal bytes and the value that follows it.

/** Byte offsets within a step. */
export const HEAD = 0; // the literal's first 16 bytes
export const HEAD_MASK = 16; // one bit for each of those that counts
export const LENGTH = 20;
export const LITERAL = 24; // the address of the whole literal
export const KIND = 28;
export const COLUMN = 32;
export const NEXT = 36;
export const ALTERNATIVE = 40;
export const FLAGS = 44;
export const SCALE = 48; // a timestamp's milliseconds per unit, as a double
export const FIXED = 48; // at the end of a row: the address of its (column, number) doubles
export const FIXED_COUNT = 52;
export const LINE_FEEDS = 56;
export const STEP_SIZE = 64;

/** Kinds of value. */
export const END = 0;
export const STRING = 1;
export const UNREAD_STRING = 2;
export const FLOAT = 3;
export const INT = 4;
export const TIMESTAMP = 5;
export const BOOL = 6;
export const SKIPPED = 7;
export const LEFT_TO_HOST = 8;

/** Flags. */
export const NULLABLE = 1;
export const MAY_BE_EMPTY = 2;
export const READS_ISO = 4;
export const LOCAL_IS_UTC = 8;

/** The module's own constants lie below this address, and all that the host places above it. */
export const HOST_BASE = 4096;
