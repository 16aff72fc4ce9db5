import { attachSpiTarget, type Machine, SimError } from "@solder-os/sim";
import { commandCheck, csdOf, dataCheck } from "./sd-registers.js";
import { SparseMemory } from "./sparse-memory.js";
import { type SpiTargetPins, wire } from "./wiring.js";

export interface SdCardModelOptions {
  /** A multiple of 512 KiB. Above 2 GiB, the card is SDHC or SDXC. */
  readonly size: number;
  /** The default is 2. */
  readonly version?: 1 | 2;
  readonly writeProtected?: boolean;
}

/** The card's side of the bus: it yields each byte that it sends, and resumes with the one that came meanwhile. */
type Exchange<Result = void> = Generator<number, Result, number>;

const BLOCK = 512;
const R1 = { illegalCommand: 0x04, crcError: 0x08, addressError: 0x20, parameterError: 0x40 } as const;
const DataResponse = { accepted: 0xe5, crcError: 0xeb } as const;
const STOP_TRANSMISSION = 0x4c;

/**
 * An SD card in SPI mode. It answers errors as a card does. What would only work on some cards is a `SimError`: too
 * few clocks at power-up, too fast a clock, and a command while it is busy.
 */
export class SdCardModel {
  readonly memory = new SparseMemory(0);
  /** The indexes of the commands that have come. */
  readonly commands: number[] = [];
  /** How long a write takes. The default is far less than a real card's, so that tests are quick. */
  busyUs = 20;
  /** How long it takes to start, from the first ACMD41. */
  startUs = 1000;
  /** A fault: a bit flips on the bus in this many of the next data blocks, either way. */
  noisyBlocks = 0;
  /** A fault: this many of the next blocks are accepted and not programmed, which only the status tells. */
  failingWrites = 0;
  readonly #machine: Machine;
  readonly #options: SdCardModelOptions;
  readonly #isHighCapacity: boolean;
  #state: "native" | "idle" | "ready" = "native";
  #startedNs: number | undefined;
  #checksCrc = false;
  #isApplication = false;
  #errors = 0;

  constructor(machine: Machine, pins: SpiTargetPins, options: SdCardModelOptions) {
    this.#machine = machine;
    this.#options = options;
    this.#isHighCapacity = options.size > 2 ** 31;
    const { sclk, ssel, io } = wire(machine, pins);
    const [mosi, miso] = io;
    miso.connect("the card's resistor").pull("up");

    let powerUpClocks = 0;
    let lastRiseNs = Number.NEGATIVE_INFINITY;
    sclk.onEdge((level) => {
      if (!level) return;
      const limitHz = this.#state === "ready" ? 25e6 : 400e3;
      const hz = Math.floor(1e9 / (machine.time.nowNs - lastRiseNs));
      lastRiseNs = machine.time.nowNs;
      if (ssel.level) powerUpClocks += Number(mosi.level);
      else if (powerUpClocks < 74)
        throw new SimError(`the card got ${powerUpClocks} of 74 clocks at power-up`);
      else if (hz > limitHz) throw new SimError(`the card is clocked at ${hz} Hz, but allows ${limitHz}`);
    });

    const exchange = this.#serve();
    let output = exchange.next().value;
    const device = {
      format: { bits: 8, mode: 0 } as const,
      peek: () => output,
      receive(byte: number): void {
        output = exchange.next(byte).value;
      },
    };
    attachSpiTarget({ sclk, ssel, mosi, miso }, device, "the card");
  }

  *#serve(): Exchange<never> {
    for (;;) {
      const first = yield 0xff;
      if ((first & 0xc0) !== 0x40) continue;
      const frame = [first, ...(yield* this.#receive(5))];
      const index = first & 0x3f;
      const isSound = frame[5] === commandCheck(frame.slice(0, 5));
      if (this.#state === "native" && (index !== 0 || !isSound)) continue;
      this.commands.push(index);
      if (!isSound && (this.#checksCrc || index === 8)) yield* this.#respond(R1.crcError);
      else yield* this.#execute(index, new DataView(Uint8Array.from(frame).buffer).getUint32(1));
    }
  }

  *#receive(count: number): Exchange<number[]> {
    const bytes: number[] = [];
    while (bytes.length < count) bytes.push(yield 0xff);
    return bytes;
  }

  *#respond(errors: number, ...trailer: number[]): Exchange {
    for (const byte of [0xff, 0xff, errors | (this.#state === "ready" ? 0 : 1), ...trailer]) yield byte;
  }

  *#execute(index: number, argument: number): Exchange {
    const isApplication = this.#isApplication;
    const isReady = this.#state === "ready";
    this.#isApplication = index === 55;
    if (index === 0) {
      this.#state = "idle";
      this.#startedNs = undefined;
      this.#checksCrc = false;
    } else if (index === 59) this.#checksCrc = (argument & 1) === 1;
    else if (index === 41 && isApplication) this.#start(argument);
    else if (index === 8 && this.#options.version !== 1)
      return yield* this.#respond(0, 0, 0, 1, argument & 0xff);
    else if (index === 58) {
      const top = this.#isHighCapacity ? 0xc0 : 0x80;
      return yield* this.#respond(0, isReady ? top : 0, 0xff, 0x80, 0);
    } else if (index !== 55)
      return yield* isReady ? this.#transfer(index, argument) : this.#respond(R1.illegalCommand);
    yield* this.#respond(0);
  }

  #start(argument: number): void {
    this.#startedNs ??= this.#machine.time.nowNs;
    // A high-capacity card never starts for a host that does not know its kind.
    if (this.#isHighCapacity && !(argument & 0x4000_0000 && this.commands.includes(8))) return;
    if (this.#machine.time.nowNs >= this.#startedNs + this.startUs * 1000) this.#state = "ready";
  }

  *#transfer(index: number, argument: number): Exchange {
    const { size, writeProtected = false } = this.#options;
    if (index === 16) return yield* this.#respond(argument === BLOCK ? 0 : R1.parameterError);
    if (index === 13) {
      const errors = this.#errors;
      this.#errors = 0;
      return yield* this.#respond(0, errors);
    }
    if (index === 9) {
      const csd = csdOf(size, this.#isHighCapacity, writeProtected);
      return yield* this.#respond(0, 0xff, 0xfe, ...csd, ...dataCheck(csd));
    }
    if (![17, 18, 24, 25].includes(index)) return yield* this.#respond(R1.illegalCommand);
    const address = this.#isHighCapacity ? argument * BLOCK : argument;
    if (address % BLOCK !== 0) return yield* this.#respond(R1.addressError);
    if (address >= size) return yield* this.#respond(R1.parameterError);
    yield* this.#respond(0);
    yield* index < 24 ? this.#read(address, index === 18) : this.#write(address, index === 25);
  }

  #addNoise(bytes: number[]): number[] {
    if (this.noisyBlocks <= 0) return bytes;
    this.noisyBlocks--;
    const bit = this.#machine.random.uint32() % (BLOCK * 8);
    return bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)));
  }

  *#read(start: number, isSeveral: boolean): Exchange {
    let frame: number[] = [];
    for (let address = start; isSeveral || address === start; address += BLOCK) {
      const block = [...this.memory.read(address, BLOCK)];
      const isOutside = address >= this.#options.size;
      const bytes = isOutside
        ? [0xff, 0x08]
        : [0xff, 0xff, 0xfe, ...this.#addNoise(block), ...dataCheck(block)];
      for (const byte of bytes) {
        frame = [...frame.slice(-5), yield byte];
        if (frame[0] !== STOP_TRANSMISSION || frame[5] !== commandCheck(frame.slice(0, 5))) continue;
        this.commands.push(12);
        // One more byte of data, which looks like a response.
        yield 0x7f;
        return yield* this.#respond(isOutside ? R1.parameterError : 0, 0, 0);
      }
    }
  }

  *#write(start: number, isSeveral: boolean): Exchange {
    if ((yield 0xff) !== 0xff) throw new SimError("the card needs a byte between its response and the data");
    let hasFailed = false;
    for (let address = start; isSeveral || address === start; address += BLOCK) {
      let token = 0xff;
      while (!(isSeveral ? [0xfc, 0xfd] : [0xfe]).includes(token)) token = yield 0xff;
      if (token === 0xfd) {
        yield 0xff;
        return yield* this.#stayBusy();
      }
      if (hasFailed) throw new SimError("the card got another block after it had refused one");
      const block = this.#addNoise(yield* this.#receive(BLOCK));
      const check = yield* this.#receive(2);
      hasFailed = this.#checksCrc && dataCheck(block).some((byte, index) => byte !== check[index]);
      yield hasFailed ? DataResponse.crcError : DataResponse.accepted;
      if (hasFailed) continue;
      if (this.#options.writeProtected) this.#errors |= 0x20;
      else if (address >= this.#options.size) this.#errors |= 0x80;
      else if (this.failingWrites-- > 0) this.#errors |= 0x10;
      else this.memory.write(address, block);
      yield* this.#stayBusy();
    }
  }

  *#stayBusy(): Exchange {
    const sinceNs = this.#machine.time.nowNs;
    while (this.#machine.time.nowNs < sinceNs + this.busyUs * 1000) {
      const byte = yield 0;
      // CMD0 is let off, since a host that has been reset cannot know.
      if (byte > 0x40 && byte < 0x80) throw new SimError("the card got a command while it is busy");
    }
  }
}
