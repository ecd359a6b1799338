import { hashBytes } from "../keys/hash.js";
import type { ColumnBuffer } from "./column-buffer.js";

const SIZE = 4096;
const MAX_LENGTH = 64;

/**
 * Gives one string for texts that repeat, where no dictionary has coded them. A window that keeps
 * its rows would otherwise hold a copy for each.
 */
export class StringCache {
  private readonly strings = new Array<string>(SIZE).fill("");

  text(cells: ColumnBuffer, cell: number): string {
    const length = cells.textLength(cell);
    if (length > MAX_LENGTH || !cells.isPlain(cell)) return cells.text(cell);
    const { bytes, view } = cells;
    const start = cells.textStart(cell);
    const slot = hashBytes(bytes, view, start, start + length) & (SIZE - 1);
    const known = this.strings[slot];
    // Only in ASCII is a character the same as its byte.
    let isSame = known.length === length;
    for (let at = 0; isSame && at < length; at++) {
      isSame = known.charCodeAt(at) === bytes[start + at] && bytes[start + at] < 0x80;
    }
    return isSame ? known : (this.strings[slot] = cells.text(cell));
  }
}
