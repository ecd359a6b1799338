export class SourceState {
  watermark = -Infinity;

  /** Raises the watermark, and says whether it moved. */
  raise(watermark: number): boolean {
    if (!(watermark > this.watermark)) return false;
    this.watermark = watermark;
    return true;
  }
}
