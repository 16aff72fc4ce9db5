import {
  I2cController,
  type Line,
  type Machine,
  RegisterBlock,
  type Scheduled,
  SimError,
  type Waveform,
} from "@solder-os/sim";
import {
  I2C_CR2 as CR2,
  I2C,
  I2C_CR1,
  I2C_ICR,
  I2C_OAR1,
  I2C_TIMINGR,
  I2C_ISR as ISR,
} from "../g0-l4-registers.js";
import type { Unit } from "../units.js";
import { joinBus } from "./i2c-slave.js";
import { I2cSlaveV2Model } from "./i2c-slave-v2.js";
import { setLine } from "./interrupt-lines.js";
import { bitsOf, type RccModel } from "./rcc.js";

/** The bus's shortest low and high phases, and its longest rise with its data set-up time, in nanoseconds. */
const STANDARD = { low: 4700, high: 4000, setUp: 1250 };
const FAST = { low: 1300, high: 600, setUp: 400 };
/** How often a unit that holds the clock looks for the driver's next step. */
const LOOK_NS = 200;
/** Each has the same place as its enable in CR1. */
const EVENTS = ISR.TXIS | ISR.RXNE | ISR.ADDR | ISR.NACKF | ISR.STOPF;

/** The unit of the G0 and the L4, and its master, polled. */
export class I2cV2Model {
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #unit: Unit;
  readonly #registers: RegisterBlock;
  readonly #bus: I2cController;
  readonly #data: Line;
  #playing: Scheduled | undefined;
  #leaveBus: (() => void) | undefined;

  constructor(machine: Machine, rcc: RccModel, unit: Unit) {
    const { name } = unit;
    this.#machine = machine;
    this.#rcc = rcc;
    this.#unit = unit;
    this.#data = machine.mux.signal(`${name}_sda`);
    this.#bus = new I2cController({ scl: machine.mux.signal(`${name}_scl`), sda: this.#data }, name);
    const registers: RegisterBlock = new RegisterBlock<string>({
      name,
      base: unit.base,
      size: 0x400,
      clocked: rcc.attach(unit, () => this.#reset()),
      update: () => setLine(machine, unit.interrupt, registers.has("ISR", registers.get("CR1") & EVENTS)),
      registers: {
        CR1: { offset: I2C.CR1, bits: bitsOf(I2C_CR1) },
        OAR1: {
          offset: I2C.OAR1,
          bits: I2C_OAR1.OA1EN | 0xfe,
          write: (_value, previous) => {
            if (previous & I2C_OAR1.OA1EN) throw new SimError("the address is in use: clear OA1EN first");
            this.#leaveBus ??= joinBus(
              machine,
              unit,
              new I2cSlaveV2Model(registers, () => rcc.clockHz(unit)),
            );
          },
        },
        CR2: { offset: I2C.CR2, bits: bitsOf(CR2), write: (value) => this.#order(value) },
        TIMINGR: {
          offset: I2C.TIMINGR,
          bits: bitsOf(I2C_TIMINGR),
          write() {
            if (registers.has("CR1", I2C_CR1.PE)) throw new SimError("the unit must be off");
          },
        },
        ISR: {
          offset: I2C.ISR,
          reset: ISR.TXE,
          bits: ISR.TXE,
          readOnlyBits: -1,
          write: (value) => registers.setBits("ISR", value),
        },
        ICR: {
          offset: I2C.ICR,
          bits: bitsOf(I2C_ICR),
          access: "write-only",
          write: (flags) => registers.setBits("ISR", flags, false),
        },
        RXDR: {
          offset: I2C.RXDR,
          access: "read-only",
          read(byte) {
            if (!registers.has("ISR", ISR.RXNE)) throw new SimError("nothing has been received");
            registers.setBits("ISR", ISR.RXNE, false);
            return byte;
          },
        },
        TXDR: {
          offset: I2C.TXDR,
          bits: 0xff,
          write() {
            if (!registers.has("ISR", ISR.TXE))
              throw new SimError("it overwrites a byte that has not been sent");
            registers.setBits("ISR", ISR.TXE | ISR.TXIS, false);
          },
        },
      },
    });
    this.#registers = machine.bus.map(registers);
  }

  #reset(): void {
    this.#leaveBus?.();
    this.#leaveBus = undefined;
    this.#playing?.cancel();
    this.#playing = undefined;
    this.#bus.release();
    this.#registers.reset();
  }

  #order(value: number): void {
    const registers = this.#registers;
    if (!registers.has("CR1", I2C_CR1.PE)) throw new SimError("the unit is off");
    if (this.#playing && !registers.has("ISR", value & CR2.START ? ISR.TC : ISR.TCR))
      throw new SimError("a transfer is under way");
    registers.setBits("ISR", ISR.TC | ISR.TCR, false);
    if (this.#playing || !(value & CR2.START)) return;
    this.#playing = this.#machine.time.play(this.#transaction(), () => {
      this.#playing = undefined;
    });
  }

  #takeTiming(): void {
    const tickNs =
      ((this.#registers.field("TIMINGR", I2C_TIMINGR.PRESC) + 1) * 1e9) / this.#rcc.clockHz(this.#unit);
    const { SCLL, SCLH, SCLDEL } = I2C_TIMINGR;
    const [low, high, setUp] = [SCLL, SCLH, SCLDEL].map(
      (mask) => (this.#registers.field("TIMINGR", mask) + 1) * tickNs,
    );
    this.#bus.frequencyHz = 1e9 / (low + high);
    const least = this.#bus.frequencyHz > 100_001 ? FAST : STANDARD;
    if (low < least.low || high < least.high || setUp + 0.01 < least.setUp)
      throw new SimError("TIMINGR breaks the bus's timing");
  }

  *#until(flag: number, isSet: boolean): Waveform {
    while (this.#registers.has("ISR", flag) !== isSet) yield LOOK_NS;
  }

  *#transaction(): Waveform {
    const registers = this.#registers;
    for (const role of ["scl", "sda"]) this.#machine.mux.require(`${this.#unit.name}_${role}`);
    this.#takeTiming();
    // The bus counts as busy while SDA is low.
    while (!this.#data.level) yield 1e9 / this.#bus.frequencyHz;
    for (;;) {
      yield* this.#bus.start();
      const isReading = registers.has("CR2", CR2.RD_WRN);
      const isAnswered = yield* this.#bus.write((registers.get("CR2") & 0xfe) | Number(isReading));
      registers.setBits("CR2", CR2.START, false);
      const isAccepted = isAnswered && (yield* this.#move(isReading));
      if (!isAccepted) registers.setBits("ISR", ISR.NACKF);
      if (!isAccepted || registers.has("CR2", CR2.AUTOEND)) break;
      registers.setBits("ISR", ISR.TC);
      yield* this.#until(ISR.TC, false);
    }
    yield* this.#bus.stop();
    registers.setBits("ISR", ISR.STOPF);
  }

  /** Returns false if a byte is refused. */
  *#move(isReading: boolean): Waveform<boolean> {
    const registers = this.#registers;
    for (;;) {
      const count = registers.field("CR2", CR2.NBYTES);
      const reloads = registers.has("CR2", CR2.RELOAD);
      for (let left = count; left > 0; left--) {
        if (isReading) yield* this.#receive(left > 1 || reloads);
        else if (!(yield* this.#send(left > 1))) return false;
      }
      if (!reloads) return true;
      registers.setBits("ISR", ISR.TCR);
      yield* this.#until(ISR.TCR, false);
    }
  }

  /** The unit asks for the next byte as it starts on this one. */
  *#send(hasNext: boolean): Waveform<boolean> {
    const registers = this.#registers;
    registers.setBits("ISR", ISR.TXIS, registers.has("ISR", ISR.TXE));
    yield* this.#until(ISR.TXE, false);
    registers.setBits("ISR", ISR.TXE | (hasNext ? ISR.TXIS : 0));
    return yield* this.#bus.write(registers.get("TXDR"));
  }

  *#receive(acknowledges: boolean): Waveform {
    const byte = yield* this.#bus.read(() => acknowledges);
    yield* this.#until(ISR.RXNE, false);
    this.#registers.set("RXDR", byte);
    this.#registers.setBits("ISR", ISR.RXNE);
  }
}
