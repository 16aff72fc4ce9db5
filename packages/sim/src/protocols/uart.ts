import type { Parity } from "@solder-os/hal";
import type { Scheduled, VirtualTime, Waveform } from "../time.js";
import type { Line, Terminal } from "../wire.js";

export interface UartFormat {
  readonly baudRate: number;
  readonly parity?: Parity;
  readonly stopBits?: number;
}

export type UartFault = "framing" | "parity";

function parityBit(byte: number, parity: Parity): boolean {
  let odd = false;
  for (let rest = byte; rest !== 0; rest &= rest - 1) odd = !odd;
  return odd === (parity === "even");
}

/** One byte, to the end of its stop bits. `fault` spoils that part of it. */
export function* uartFrame(tx: Terminal, byte: number, format: UartFormat, fault?: UartFault): Waveform {
  const { baudRate, parity = "none", stopBits = 1 } = format;
  const levels = [false, ...Array.from({ length: 8 }, (_, bit) => ((byte >> bit) & 1) === 1)];
  if (parity !== "none") levels.push(parityBit(byte & 0xff, parity) !== (fault === "parity"));
  if (fault === "framing") levels.push(false);
  for (const level of levels) {
    tx.drive(level);
    yield 1e9 / baudRate;
  }
  tx.drive(true);
  yield (stopBits * 1e9) / baudRate;
}

/** Samples each bit in its middle. `format` is asked at each start bit, and gives `undefined` while disabled. */
export function receiveUart(
  time: VirtualTime,
  rx: Line,
  format: () => UartFormat | undefined,
  onByte: (byte: number, fault?: UartFault) => void,
): Scheduled {
  let receiving = false;
  let playing: Scheduled | undefined;
  function* sample({ baudRate, parity = "none" }: UartFormat): Waveform {
    const bitNs = 1e9 / baudRate;
    yield bitNs / 2;
    if (rx.level) return;
    let byte = 0;
    let fault: UartFault | undefined;
    for (let bit = 0; bit < 8; bit++) {
      yield bitNs;
      byte |= Number(rx.level) << bit;
    }
    if (parity !== "none") {
      yield bitNs;
      if (rx.level !== parityBit(byte, parity)) fault = "parity";
    }
    yield bitNs;
    onByte(byte, rx.level ? fault : "framing");
  }
  const stop = rx.onEdge((level) => {
    const current = level || receiving ? undefined : format();
    if (current === undefined) return;
    receiving = true;
    playing = time.play(sample(current), () => {
      receiving = false;
    });
  });
  return {
    cancel() {
      stop();
      playing?.cancel();
    },
  };
}

/** Named as the chip sees them: the peer listens to `tx`, drives `rx`, and waits while `rts` is high. */
export interface UartLines {
  readonly tx: Line;
  readonly rx: Line;
  readonly rts?: Line;
}

/** The device at the other end of a serial line. */
export class UartPeer {
  format: UartFormat;
  readonly received: number[] = [];
  readonly faults: UartFault[] = [];
  /** Takes each byte in place of `received`. */
  onByte: ((byte: number) => void) | undefined;
  readonly #time: VirtualTime;
  #lines: UartLines;
  #output: Terminal;
  #listening: Scheduled;
  #queue: { byte: number; fault?: UartFault }[] = [];
  #sending = false;

  constructor(time: VirtualTime, lines: UartLines, format: UartFormat) {
    this.format = format;
    this.#time = time;
    this.#lines = lines;
    this.#output = this.#holdIdle();
    this.#listening = this.#listen();
  }

  /** Unplugs it from its lines, and plugs it into these. */
  moveTo(lines: UartLines): void {
    this.#listening.cancel();
    this.#output.drive(undefined);
    this.#lines = lines;
    this.#output = this.#holdIdle();
    this.#listening = this.#listen();
  }

  /** Queues the bytes, which go out back to back as time passes. */
  send(bytes: Iterable<number>, fault?: UartFault): void {
    for (const byte of bytes) this.#queue.push({ byte, fault });
    if (!this.#sending) this.#time.play(this.#drain());
  }

  #holdIdle(): Terminal {
    const output = this.#lines.rx.connect("the UART peer");
    output.drive(true);
    return output;
  }

  #listen(): Scheduled {
    return receiveUart(
      this.#time,
      this.#lines.tx,
      () => this.format,
      (byte, fault) => {
        if (fault) this.faults.push(fault);
        else if (this.onByte) this.onByte(byte);
        else this.received.push(byte);
      },
    );
  }

  *#drain(): Waveform {
    this.#sending = true;
    for (const { byte, fault } of this.#queue) {
      while (this.#lines.rts?.level) yield 1e9 / this.format.baudRate;
      yield* uartFrame(this.#output, byte, this.format, fault);
    }
    this.#queue = [];
    this.#sending = false;
  }
}
