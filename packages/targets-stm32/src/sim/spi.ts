import type { SpiFormat } from "@solder-os/hal";
import {
  attachSpiTarget,
  type Machine,
  RegisterBlock,
  type Scheduled,
  SimError,
  type SpiLines,
  SpiMaster,
} from "@solder-os/sim";
import { field } from "../fields.js";
import { SPI_CR2 as FIFO_CR2, SPI_SR as FIFO_SR } from "../g0-l4-registers.js";
import { SPI_CR1 as CR1, SPI, SPI_CR2, SPI_SR as SR } from "../registers.js";
import type { Unit } from "../units.js";
import type { DmaRequests } from "./dma-requests.js";
import { setLine } from "./interrupt-lines.js";
import { bitsOf, type RccModel } from "./rcc.js";

const SETTINGS = CR1.CPHA | CR1.CPOL | CR1.MSTR | CR1.BR | CR1.LSBFIRST | CR1.DFF;

const FIFO_BYTES = 4;

export interface SpiOptions {
  readonly dma?: DmaRequests;
  /** As the G0 and the L4 have. */
  readonly hasFifo?: boolean;
}

export class SpiModel {
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #unit: Unit;
  readonly #registers: RegisterBlock;
  readonly #hasFifo: boolean;
  readonly #lines: SpiLines;
  readonly #fourWire: SpiMaster;
  readonly #threeWire: SpiMaster;
  #frame: Scheduled | undefined;
  #detach: (() => void) | undefined;
  /** A slave's shift register, once it has been loaded. */
  #shifting: number | undefined;
  #toSend: number[] = [];
  #received: number[] = [];
  #last = 0;
  #dataWasRead = false;

  constructor(machine: Machine, rcc: RccModel, unit: Unit, { dma, hasFifo = false }: SpiOptions = {}) {
    const { name } = unit;
    const [sclk, mosi, miso, ssel] = ["sclk", "mosi", "miso", "ssel"].map((role) =>
      machine.mux.signal(`${name}_${role}`),
    );
    this.#machine = machine;
    this.#rcc = rcc;
    this.#unit = unit;
    this.#hasFifo = hasFifo;
    this.#lines = { sclk, mosi, miso, ssel };
    this.#fourWire = new SpiMaster({ sclk, mosi, miso }, name);
    this.#threeWire = new SpiMaster({ sclk, mosi, miso: mosi }, name);
    const registers: RegisterBlock = new RegisterBlock<string>({
      name,
      base: unit.base,
      size: 0x400,
      clocked: rcc.attach(unit, () => this.#reset()),
      registers: {
        CR1: {
          offset: SPI.CR1,
          bits: bitsOf(CR1) & ~(hasFifo ? CR1.DFF : 0),
          write: (value, previous) => this.#control(value, previous),
        },
        CR2: {
          offset: SPI.CR2,
          reset: hasFifo ? field(FIFO_CR2.DS, 7) : 0,
          bits: bitsOf(SPI_CR2) | (hasFifo ? bitsOf(FIFO_CR2) : 0),
          write: (value, previous) => {
            if ((value ^ previous) & FIFO_CR2.DS && registers.has("CR1", CR1.SPE))
              throw new SimError("the width changes while the unit runs");
          },
        },
        SR: {
          offset: SPI.SR,
          reset: SR.TXE,
          access: "read-only",
          read: (stored) => {
            if (this.#dataWasRead) registers.setBits("SR", SR.OVR, false);
            return stored;
          },
        },
        DR: {
          offset: SPI.DR,
          bits: 0xffff,
          widths: [8, 16, 32],
          read: (_stored, width) => {
            this.#requireWidth(width);
            this.#dataWasRead = true;
            this.#last = this.#received.shift() ?? this.#last;
            this.#showLevels();
            return this.#last;
          },
          write: (frame, _previous, width) => {
            this.#requireWidth(width);
            if (!registers.has("SR", SR.TXE))
              throw new SimError("it overwrites a frame that has not been sent");
            this.#toSend.push(frame);
            this.#showLevels();
            this.#run();
          },
        },
      },
      update() {
        const readable = registers.has("CR2", SPI_CR2.RXNEIE) && registers.has("SR", SR.RXNE);
        const writable = registers.has("CR2", SPI_CR2.TXEIE) && registers.has("SR", SR.TXE);
        const overrun = registers.has("CR2", SPI_CR2.ERRIE) && registers.has("SR", SR.OVR);
        setLine(machine, unit.interrupt, readable || writable || overrun);
        dma?.set(`${name}_RX`, registers.has("CR2", SPI_CR2.RXDMAEN) && registers.has("SR", SR.RXNE));
        dma?.set(`${name}_TX`, registers.has("CR2", SPI_CR2.TXDMAEN) && registers.has("SR", SR.TXE));
      },
    });
    this.#registers = machine.bus.map(registers);
  }

  #format(): SpiFormat {
    const control = this.#registers.get("CR1");
    const mode = (control & (CR1.CPOL | CR1.CPHA)) as SpiFormat["mode"];
    const plainBits = control & CR1.DFF ? 16 : 8;
    const bits = this.#hasFifo ? this.#registers.field("CR2", FIFO_CR2.DS) + 1 : plainBits;
    return { bits, mode, lsbFirst: (control & CR1.LSBFIRST) !== 0 };
  }

  #reset(): void {
    this.#frame?.cancel();
    this.#frame = undefined;
    this.#toSend = [];
    this.#received = [];
    this.#registers.reset();
    this.#control(0, 0);
  }

  #control(value: number, previous: number): void {
    const wasRunning = previous & CR1.SPE || this.#frame;
    if (wasRunning && (value ^ previous) & SETTINGS)
      throw new SimError("the settings change while the unit runs");
    if (this.#registers.has("SR", SR.BSY) && value !== previous) throw new SimError("it cuts a frame short");
    if (value & CR1.MSTR && ~value & (CR1.SSM | CR1.SSI))
      throw new SimError("the model's master needs SSM and SSI");
    if (value & CR1.SPE && !(value & CR1.MSTR)) this.#detach ??= this.#attachSlave();
    else {
      this.#detach?.();
      this.#detach = undefined;
    }
    this.#run();
  }

  #attachSlave(): () => void {
    this.#machine.mux.require(`${this.#unit.name}_sclk`);
    this.#shifting = undefined;
    const device = {
      format: this.#format(),
      peek: (): number => {
        this.#shifting ??= this.#take();
        return this.#shifting;
      },
      receive: (frame: number): void => {
        this.#shifting = undefined;
        this.#deliver(frame);
      },
    };
    return attachSpiTarget(this.#lines, device, this.#unit.name);
  }

  /** With a FIFO, an access of the wrong width moves two frames, or half of one. */
  #requireWidth(width: number): void {
    if (this.#hasFifo && width !== this.#frameBytes * 8)
      throw new SimError("that access does not fit the frame");
  }

  get #frameBytes(): number {
    return this.#format().bits > 8 ? 2 : 1;
  }

  #showLevels(): void {
    const registers = this.#registers;
    const [waiting, received] = [this.#toSend.length, this.#received.length].map(
      (count) => count * this.#frameBytes,
    );
    const threshold = this.#hasFifo && !registers.has("CR2", FIFO_CR2.FRXTH) ? 2 : 1;
    const hasRoom = waiting <= (this.#hasFifo ? FIFO_BYTES / 2 : 0);
    const level = this.#hasFifo ? field(FIFO_SR.FTLVL, Math.min(waiting, 3)) : 0;
    const others = registers.get("SR") & (SR.OVR | SR.BSY);
    registers.set("SR", others | level | (hasRoom ? SR.TXE : 0) | (received >= threshold ? SR.RXNE : 0));
  }

  /** With nothing new, it is the last frame again. */
  #take(): number {
    const frame = this.#toSend.shift() ?? this.#registers.get("DR");
    this.#showLevels();
    return frame & (2 ** this.#format().bits - 1);
  }

  #deliver(frame: number): void {
    const isFull = this.#received.length >= (this.#hasFifo ? FIFO_BYTES / this.#frameBytes : 1);
    if (isFull) this.#registers.setBits("SR", SR.OVR);
    else this.#received.push(frame);
    this.#dataWasRead = false;
    this.#showLevels();
  }

  /** A master that only listens clocks for as long as it is enabled. A disabled one lets go of its lines. */
  #run(): void {
    if (this.#frame) return;
    const registers = this.#registers;
    const oneLine = registers.has("CR1", CR1.BIDIMODE);
    const master = oneLine ? this.#threeWire : this.#fourWire;
    if (!registers.has("CR1", CR1.SPE) || !registers.has("CR1", CR1.MSTR)) {
      master.release();
      return;
    }
    master.configure(this.#format(), this.#rcc.clockHz(this.#unit) / (2 << registers.field("CR1", CR1.BR)));
    const listening = oneLine && !registers.has("CR1", CR1.BIDIOE);
    if (!listening && this.#toSend.length === 0) return;
    this.#machine.mux.require(`${this.#unit.name}_sclk`);
    registers.setBits("SR", SR.BSY, !listening);
    this.#frame = this.#machine.time.play(master.frame(listening ? undefined : this.#take()), (frame) => {
      this.#frame = undefined;
      registers.setBits("SR", SR.BSY, false);
      if (listening || !oneLine) this.#deliver(frame);
      this.#run();
    });
  }
}
