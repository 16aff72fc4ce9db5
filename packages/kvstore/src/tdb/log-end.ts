import type { Area } from "./area.js";

/** Where the next record goes. It erases sectors as the log comes to them. */
export class LogEnd {
  readonly area: Area;
  offset: number;
  /** From `offset` up to this sector boundary, the area is blank. */
  #erasedTo: number;

  constructor(area: Area, offset: number, erasedTo: number) {
    this.area = area;
    this.offset = offset;
    this.#erasedTo = erasedTo;
  }

  /**
   * Erases room for a record, and for the header after it. Returns the record's offset.
   *
   * Were the next header's place left as it is, a record from an earlier use of the area could start there, and a
   * power cut after this record's commit would make that one the newest in the log.
   */
  take(size: number): number {
    const start = this.offset;
    const end = start + size;
    const needed = this.area.hasRoomForRecord(end) ? end + this.area.headerSpace : end;
    if (needed > this.#erasedTo) {
      this.#erasedTo = this.area.erase(this.#erasedTo, needed);
      this.area.medium.sync();
    }
    this.offset = end;
    return start;
  }
}
