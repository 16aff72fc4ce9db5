import { distance } from "../wire/tcp.js";

const LARGEST_WINDOW = 0xffff;
const DUPLICATES_FOR_A_LOSS = 3;

const Phase = { open: 0, fastRecovery: 1, afterTimeout: 2 } as const;

/** Slow start and congestion avoidance (RFC 5681), with NewReno's recovery (RFC 6582). Sizes are in bytes. */
export class Congestion {
  #segmentSize = 1;
  #window = 0;
  #threshold = 0;
  #acknowledged = 0;
  #duplicates = 0;
  #phase: number = Phase.open;
  /** The end of what had been sent when the loss was seen. */
  #recover = 0;

  /** How much may be in flight. The first two duplicates each let one more segment out (RFC 3042). */
  get allowance(): number {
    const extra = this.#phase === Phase.open ? Math.min(this.#duplicates, 2) : 0;
    return (this.#window + Math.imul(extra, this.#segmentSize)) | 0;
  }

  reset(segmentSize: number, wasSynLost: boolean): void {
    this.#segmentSize = segmentSize;
    this.#window = wasSynLost ? segmentSize : this.#initialWindow();
    this.#threshold = LARGEST_WINDOW;
    this.#acknowledged = 0;
    this.#duplicates = 0;
    this.#phase = Phase.open;
  }

  /** RFC 5681, section 4.1. */
  restartAfterIdle(): void {
    this.#window = Math.min(this.#window, this.#initialWindow());
  }

  /** New data is acknowledged, up to `sequence`. Gives whether the next segment is lost too. */
  advance(count: number, sequence: number, flight: number): boolean {
    const size = this.#segmentSize;
    const isRecovered = distance(this.#recover, sequence) >= 0;
    const phase = this.#phase;
    this.#duplicates = 0;
    if (isRecovered) this.#phase = Phase.open;
    if (phase === Phase.fastRecovery) {
      if (isRecovered) this.#setWindow(Math.min(this.#threshold, Math.max(flight, size) + size));
      else this.#setWindow(this.#window - count + (count >= size ? size : 0));
      return !isRecovered;
    }
    if (this.#window < this.#threshold) {
      this.#setWindow(this.#window + Math.min(count, size));
      return false;
    }
    this.#acknowledged = (this.#acknowledged + count) | 0;
    if (this.#acknowledged >= this.#window) {
      this.#acknowledged = (this.#acknowledged - this.#window) | 0;
      this.#setWindow(this.#window + size);
    }
    return false;
  }

  /**
   * A duplicate ACK has come. Gives whether the oldest segment is now taken as lost. Where too few are in flight to
   * give three duplicates, and no more can follow, fewer will do (RFC 5827, section 3.1).
   */
  duplicate(flight: number, highest: number, canSendMore: boolean): boolean {
    const size = this.#segmentSize;
    if (this.#phase === Phase.fastRecovery) this.#setWindow(this.#window + size);
    if (this.#phase !== Phase.open) return false;
    this.#duplicates = (this.#duplicates + 1) | 0;
    const isLastPossible = !canSendMore && flight > size && Math.imul(this.#duplicates + 1, size) >= flight;
    if (this.#duplicates < DUPLICATES_FOR_A_LOSS && !isLastPossible) return false;
    this.#halve(flight, highest, Phase.fastRecovery);
    this.#setWindow(this.#threshold + Math.imul(this.#duplicates, size));
    return true;
  }

  timedOut(flight: number, highest: number, isFirst: boolean): void {
    if (isFirst) this.#halve(flight, highest, Phase.afterTimeout);
    this.#window = this.#segmentSize;
  }

  #halve(flight: number, highest: number, phase: number): void {
    this.#threshold = Math.max(flight >> 1, this.#segmentSize << 1);
    this.#acknowledged = 0;
    this.#recover = highest;
    this.#phase = phase;
  }

  /** RFC 5681, section 3.1. */
  #initialWindow(): number {
    return Math.imul(this.#segmentSize, this.#segmentSize > 1095 ? 3 : 4);
  }

  #setWindow(window: number): void {
    this.#window = Math.max(Math.min(window | 0, LARGEST_WINDOW), this.#segmentSize);
  }
}
