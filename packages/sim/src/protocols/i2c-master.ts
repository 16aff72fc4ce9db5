import type { I2cMaster } from "@solder-os/hal/conformance";
import type { VirtualTime, Waveform } from "../time.js";
import { I2cController, type I2cLines } from "./i2c.js";

const NAME = "the I2C master";

/** A master outside the chip, which runs its transactions in turn as time passes. It brings the bus's pull-up resistors. */
export class I2cPeer implements I2cMaster {
  readonly log: string[] = [];
  readonly #time: VirtualTime;
  readonly #bus: I2cController;
  readonly #queue: Waveform[] = [];

  constructor(time: VirtualTime, lines: I2cLines, frequencyHz = 100_000) {
    this.#time = time;
    this.#bus = new I2cController(lines, NAME);
    this.#bus.frequencyHz = frequencyHz;
    lines.scl.connect(NAME).pull("up");
    lines.sda.connect(NAME).pull("up");
  }

  start(address: number, bytes: readonly number[] | undefined, readCount: number): void {
    if (this.#queue.push(this.#transact(address, bytes, readCount)) === 1) this.#time.play(this.#runQueue());
  }

  *#runQueue(): Waveform {
    for (; this.#queue.length > 0; this.#queue.shift()) yield* this.#queue[0];
  }

  *#transact(address: number, bytes: readonly number[] | undefined, readCount: number): Waveform {
    let isAccepted = bytes === undefined || (yield* this.#send(`W${address}`, [address << 1, ...bytes]));
    if (isAccepted && readCount > 0) isAccepted = yield* this.#send(`R${address}`, [(address << 1) | 1]);
    for (let left = readCount; isAccepted && left > 0; left--)
      this.log.push(`${yield* this.#bus.read(() => left > 1)}`);
    if (!isAccepted) this.log.push("refused");
    yield* this.#bus.stop();
    this.log.push("stop");
  }

  *#send(label: string, bytes: readonly number[]): Waveform<boolean> {
    yield* this.#bus.start();
    this.log.push(label);
    for (const byte of bytes) if (!(yield* this.#bus.write(byte))) return false;
    return true;
  }
}
