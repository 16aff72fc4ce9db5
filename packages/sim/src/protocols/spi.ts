import type { SpiFormat } from "@solder-os/hal";
import type { Waveform } from "../time.js";
import type { Line, Terminal } from "../wire.js";

/** For three wires, give the same line as `mosi` and `miso`. */
export interface SpiLines {
  readonly sclk: Line;
  readonly mosi?: Line;
  readonly miso?: Line;
  readonly ssel?: Line;
}

function weightOf({ bits, lsbFirst }: SpiFormat, index: number): number {
  return 2 ** (lsbFirst ? index : bits - 1 - index);
}

function bitOf(frame: number | undefined, weight: number): boolean | undefined {
  return frame === undefined ? undefined : (frame & weight) !== 0;
}

/** The master's end, for a chip's model or a test. Its waveforms go to `VirtualTime.play`. */
export class SpiMaster {
  format: SpiFormat = { bits: 8, mode: 0 };
  frequencyHz = 1_000_000;
  readonly #sclk: Terminal;
  readonly #mosi: Terminal | undefined;
  readonly #ssel: Terminal | undefined;
  readonly #miso: Line | undefined;

  constructor(lines: SpiLines, name = "the SPI master") {
    this.#sclk = lines.sclk.connect(name);
    this.#mosi = lines.mosi?.connect(name);
    this.#ssel = lines.ssel?.connect(name);
    this.#miso = lines.miso;
  }

  /** Takes the settings, and drives the clock's idle level. */
  configure(format: SpiFormat, frequencyHz: number): void {
    this.format = format;
    this.frequencyHz = frequencyHz;
    this.#sclk.drive(format.mode >= 2);
  }

  select(selected: boolean): void {
    this.#ssel?.drive(!selected);
  }

  /** Lets go of the data line, to turn a three-wire bus round. */
  releaseData(): void {
    this.#mosi?.drive(undefined);
  }

  release(): void {
    for (const terminal of [this.#ssel, this.#sclk, this.#mosi]) terminal?.drive(undefined);
  }

  /** Clocks one frame, and returns the one that came in. With `undefined` it only listens. */
  *frame(output: number | undefined): Waveform<number> {
    const { format } = this;
    const halfNs = 5e8 / this.frequencyHz;
    const idle = format.mode >= 2;
    const late = (format.mode & 1) === 1;
    let input = 0;
    if (output === undefined) this.releaseData();
    for (let index = 0; index < format.bits; index++) {
      const weight = weightOf(format, index);
      if (late) this.#sclk.drive(!idle);
      this.#mosi?.drive(bitOf(output, weight));
      yield halfNs;
      if (this.#miso?.level) input += weight;
      this.#sclk.drive(late ? idle : !idle);
      yield halfNs;
      this.#sclk.drive(idle);
    }
    return input;
  }

  /** Selects, exchanges the frames, and deselects. */
  *transfer(frames: Iterable<number>): Waveform<number[]> {
    const gapNs = 1e9 / this.frequencyHz;
    const received: number[] = [];
    this.select(false);
    yield gapNs;
    this.select(true);
    yield gapNs;
    for (const frame of frames) received.push(yield* this.frame(frame));
    yield gapNs;
    this.select(false);
    return received;
  }
}

export interface SpiDevice {
  /** Read at each edge, so it may be a getter. */
  readonly format: SpiFormat;
  /**
   * The frame to send next, or `undefined` to leave the line alone. It may be asked for and never clocked, so
   * move on in `receive`.
   */
  peek(): number | undefined;
  receive(frame: number): void;
  onSelect?(selected: boolean): void;
}

/** The slave's end, for a device or a chip's model. With no `ssel` it is always selected. Returns its undoing. */
export function attachSpiTarget(lines: SpiLines, device: SpiDevice, name = "the SPI target"): () => void {
  const miso = lines.miso?.connect(name);
  const sharesLine = lines.miso === lines.mosi;
  let selected = false;
  let index = 0;
  let input = 0;
  let output: number | undefined;

  function shiftOut(): void {
    if (index === 0) output = device.peek();
    const level = bitOf(output, weightOf(device.format, index));
    // On a shared line the first bit is due while the master still holds its last one, so it only pulls.
    if (sharesLine) miso?.pull(level === undefined ? "none" : level ? "up" : "down");
    miso?.drive(sharesLine && index === 0 ? undefined : level);
  }
  function sample(): void {
    if (sharesLine) miso?.drive(bitOf(output, weightOf(device.format, index)));
    if (lines.mosi?.level) input += weightOf(device.format, index);
    if (++index < device.format.bits) return;
    const frame = input;
    index = 0;
    input = 0;
    device.receive(frame);
  }
  function release(): void {
    miso?.drive(undefined);
    miso?.pull("none");
  }
  function select(low: boolean): void {
    selected = low;
    index = 0;
    input = 0;
    device.onSelect?.(selected);
    if (!selected) release();
    else if ((device.format.mode & 1) === 0) shiftOut();
  }

  const stopSelect = lines.ssel?.onEdge((level) => select(!level));
  const stopClock = lines.sclk.onEdge((level) => {
    if (!selected) return;
    const { mode } = device.format;
    if (level === (mode === 0 || mode === 3)) sample();
    else shiftOut();
  });
  if (!lines.ssel?.level) select(true);
  return () => {
    stopSelect?.();
    stopClock();
    release();
  };
}
