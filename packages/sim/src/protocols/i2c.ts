import type { Scheduled, VirtualTime, Waveform } from "../time.js";
import type { Line, Terminal } from "../wire.js";

export interface I2cLines {
  readonly scl: Line;
  readonly sda: Line;
}

function openDrain(terminal: Terminal, level: boolean): void {
  terminal.drive(level ? undefined : false);
}

/** The controller's end, for a chip's model. Its waveforms go to `VirtualTime.play`, and wait while SCL is held. */
export class I2cController {
  frequencyHz = 100_000;
  readonly #lines: I2cLines;
  readonly #scl: Terminal;
  readonly #sda: Terminal;

  constructor(lines: I2cLines, name = "the I2C controller") {
    this.#lines = lines;
    this.#scl = lines.scl.connect(name);
    this.#sda = lines.sda.connect(name);
  }

  /** A START, or a repeated one. */
  *start(): Waveform {
    yield* this.#raiseClock(true);
    this.#sda.drive(false);
    yield this.#quarterNs * 2;
    this.#scl.drive(false);
  }

  *stop(): Waveform {
    yield* this.#raiseClock(false);
    this.#sda.drive(undefined);
    yield this.#quarterNs * 2;
  }

  /** Returns whether the byte was acknowledged. */
  *write(byte: number): Waveform<boolean> {
    for (let bit = 7; bit >= 0; bit--) yield* this.#bit(((byte >> bit) & 1) === 1);
    return !(yield* this.#bit(true));
  }

  /** `acknowledge` is asked after the eighth bit, when a chip decides. */
  *read(acknowledge: () => boolean): Waveform<number> {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | Number(yield* this.#bit(true));
    yield* this.#bit(!acknowledge());
    return byte;
  }

  release(): void {
    this.#sda.drive(undefined);
    this.#scl.drive(undefined);
  }

  get #quarterNs(): number {
    return 2.5e8 / this.frequencyHz;
  }

  *#raiseClock(data: boolean): Waveform {
    yield this.#quarterNs;
    openDrain(this.#sda, data);
    yield this.#quarterNs;
    this.#scl.drive(undefined);
    while (!this.#lines.scl.level) yield this.#quarterNs;
    yield this.#quarterNs * 2;
  }

  *#bit(data: boolean): Waveform<boolean> {
    yield* this.#raiseClock(data);
    const level = this.#lines.sda.level;
    this.#scl.drive(false);
    return level;
  }
}

export interface I2cDevice {
  /** Called for every address on the bus. Returns whether to acknowledge it. */
  start(address: number, reading: boolean): boolean;
  /** Returns whether to acknowledge the byte. */
  write(byte: number): boolean;
  read(): number;
  stop?(): void;
  /** The master has not acknowledged the byte that it read, and so wants no more. */
  refused?(): void;
  /** How long to hold the clock low after each byte. */
  readonly stretchNs?: number;
  /** Asked again and again after each acknowledgement. The clock is held low until it is true. */
  isReady?(): boolean;
  /** The same, before the acknowledgement of a byte that is written. */
  hasRoom?(): boolean;
}

/** How often a target that holds the clock asks its device again. */
const HOLD_NS = 1000;

/** A target's end. It brings the bus's pull-up resistors. Returns its undoing. */
export function attachI2cTarget(
  time: VirtualTime,
  lines: I2cLines,
  device: I2cDevice,
  name = "the I2C target",
): () => void {
  lines.scl.connect(name).pull("up");
  lines.sda.connect(name).pull("up");
  return followI2c(time, lines, device, name);
}

/** A target's end with no resistors, for a chip's model. Returns its undoing. */
export function followI2c(time: VirtualTime, lines: I2cLines, device: I2cDevice, name: string): () => void {
  const scl = lines.scl.connect(name);
  const sda = lines.sda.connect(name);

  // Each `yield` puts a level on SDA for one clock, and gives the level that SDA had in it. "hold" keeps the clock low.
  type Bits<Result> = Generator<boolean | "hold", Result, boolean>;
  function* receiveByte(): Bits<number> {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | Number(yield true);
    return byte;
  }
  function* stretch(): Bits<void> {
    while (device.isReady?.() === false) yield "hold";
    if (!device.stretchNs) return;
    scl.drive(false);
    time.after(device.stretchNs, () => scl.drive(undefined));
  }
  function* converse(): Bits<void> {
    // The clock falls once after a START before the first bit.
    yield true;
    const header = yield* receiveByte();
    const reading = (header & 1) === 1;
    if (!device.start(header >> 1, reading)) return;
    yield false;
    yield* reading ? answerRead() : takeWrite();
  }
  function* answerRead(): Bits<void> {
    do {
      yield* stretch();
      const byte = device.read();
      for (let bit = 7; bit >= 0; bit--) yield ((byte >> bit) & 1) === 1;
    } while (!(yield true));
    device.refused?.();
  }
  function* takeWrite(): Bits<void> {
    for (;;) {
      yield* stretch();
      const byte = yield* receiveByte();
      while (device.hasRoom?.() === false) yield "hold";
      if (!device.write(byte)) return;
      yield false;
    }
  }

  let conversation: Bits<void> | undefined;
  let holding: Scheduled | undefined;
  function step(): void {
    const wasHolding = holding !== undefined;
    const next = conversation?.next(lines.sda.level).value ?? true;
    holding = next === "hold" ? time.after(HOLD_NS, step) : undefined;
    openDrain(sda, next !== false);
    if (holding || wasHolding) openDrain(scl, !holding);
  }
  const stopData = lines.sda.onEdge((level) => {
    if (!lines.scl.level) return;
    if (level && conversation) device.stop?.();
    conversation = level ? undefined : converse();
    conversation?.next();
  });
  const stopClock = lines.scl.onEdge((level) => {
    if (!level && conversation) step();
  });
  return () => {
    stopData();
    stopClock();
    holding?.cancel();
    sda.drive(undefined);
    if (holding) scl.drive(undefined);
  };
}
