import type { QspiCommand, QspiLines } from "@solder-os/hal";
import type { Waveform } from "../time.js";
import type { Line, Terminal } from "../wire.js";

export interface QspiWiring {
  readonly sclk: Line;
  readonly ssel: Line;
  readonly io: readonly Line[];
}

/** Drives `lines` bits from the line `first` up, and lets go of the rest. */
function put(io: Terminal[], first: number, lines: number, bits: number): void {
  for (const [index, terminal] of io.entries()) {
    const bit = index - first;
    terminal.drive(bit >= 0 && bit < lines ? ((bits >> bit) & 1) === 1 : undefined);
  }
}

function take(io: readonly Line[], first: number, lines: number): number {
  return io.slice(first, first + lines).reduceRight((bits, line) => (bits << 1) | Number(line.level), 0);
}

/** On one line, the target answers on `io1`. */
function answerLine(lines: QspiLines): number {
  return lines === 1 ? 1 : 0;
}

/** The master's end, for a chip's model. Its waveforms go to `VirtualTime.play`. */
export class QspiMaster {
  frequencyHz = 1_000_000;
  mode: 0 | 3 = 0;
  readonly #wiring: QspiWiring;
  readonly #sclk: Terminal;
  readonly #ssel: Terminal;
  readonly #io: Terminal[];

  constructor(wiring: QspiWiring, name = "the QSPI master") {
    this.#wiring = wiring;
    this.#sclk = wiring.sclk.connect(name);
    this.#ssel = wiring.ssel.connect(name);
    this.#io = wiring.io.map((line) => line.connect(name));
  }

  /** Deselects, and drives the clock's idle level. */
  idle(): void {
    put(this.#io, 0, 0, 0);
    this.#ssel.drive(true);
    this.#sclk.drive(this.mode === 3);
  }

  /** Selects, and sends every phase before the data. */
  *begin(command: QspiCommand, addressValue: number): Waveform {
    const { instruction, address, alt, dummyCycles = 0 } = command;
    this.idle();
    yield 1e9 / this.frequencyHz;
    this.#ssel.drive(false);
    if (instruction) yield* this.write(instruction.value, instruction.lines);
    if (address) yield* this.write(addressValue, address.lines, address.bytes);
    if (alt) yield* this.write(alt.value, alt.lines, alt.bytes);
    for (let cycle = 0; cycle < dummyCycles; cycle++) yield* this.#clock(0, 0);
  }

  *write(value: number, lines: QspiLines, bytes = 1): Waveform {
    for (let shift = bytes * 8 - lines; shift >= 0; shift -= lines)
      yield* this.#clock(lines, value >>> shift);
  }

  *read(lines: QspiLines): Waveform<number> {
    let byte = 0;
    for (let bit = 0; bit < 8; bit += lines) {
      yield* this.#clock(0, 0);
      byte = (byte << lines) | take(this.#wiring.io, answerLine(lines), lines);
    }
    return byte;
  }

  /** Sends a byte on one line, and returns the one that came in meanwhile. */
  *exchange(value: number): Waveform<number> {
    let byte = 0;
    for (let bit = 7; bit >= 0; bit--) {
      yield* this.#clock(1, value >> bit);
      byte = (byte << 1) | take(this.#wiring.io, answerLine(1), 1);
    }
    return byte;
  }

  *end(): Waveform {
    this.idle();
    yield 1e9 / this.frequencyHz;
  }

  release(): void {
    for (const terminal of [this.#ssel, this.#sclk, ...this.#io]) terminal.drive(undefined);
  }

  *#clock(lines: number, bits: number): Waveform {
    put(this.#io, 0, lines, bits);
    this.#sclk.drive(false);
    yield 5e8 / this.frequencyHz;
    this.#sclk.drive(true);
    yield 5e8 / this.frequencyHz;
  }
}

/** One step of a target's side of a command. A `receive` resumes with the value. */
export type QspiStep =
  | { readonly receive: number; readonly lines: QspiLines }
  | { readonly send: number; readonly lines: QspiLines }
  | { readonly dummyCycles: number };

/**
 * A target's end. `converse` is started at each selection, and ended at the deselection, which runs its `finally`.
 * It yields steps: `receive` so many bytes as one number, `send` one byte, or wait. Returns its undoing.
 */
export function attachQspiTarget(
  wiring: QspiWiring,
  converse: () => Generator<QspiStep, void, number>,
  name = "the QSPI target",
): () => void {
  const io = wiring.io.map((line) => line.connect(name));
  let conversation: Generator<QspiStep, void, number> | undefined;
  let step: QspiStep | undefined;
  let clocksLeft = 0;
  let value = 0;

  function nextStep(): void {
    step = conversation?.next(value >>> 0).value ?? undefined;
    value = 0;
    if (step === undefined) return;
    if ("dummyCycles" in step) clocksLeft = step.dummyCycles;
    else clocksLeft = (("receive" in step ? step.receive : 1) * 8) / step.lines;
    if (clocksLeft === 0) nextStep();
  }
  const stopSelect = wiring.ssel.onEdge((level) => {
    put(io, 0, 0, 0);
    conversation?.return();
    conversation = level ? undefined : converse();
    nextStep();
  });
  const stopClock = wiring.sclk.onEdge((level) => {
    if (level) {
      if (step === undefined) return;
      if ("receive" in step) value = (value << step.lines) | take(wiring.io, 0, step.lines);
      if (--clocksLeft === 0) nextStep();
    } else if (step && "send" in step) {
      put(io, answerLine(step.lines), step.lines, step.send >> ((clocksLeft - 1) * step.lines));
    } else put(io, 0, 0, 0);
  });
  return () => {
    stopSelect();
    stopClock();
    put(io, 0, 0, 0);
  };
}
