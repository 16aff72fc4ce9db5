import {
  I2cController,
  type Line,
  type Machine,
  RegisterBlock,
  type Scheduled,
  SimError,
  type Waveform,
} from "@solder-os/sim";
import { OAR1_ALWAYS_SET } from "../drivers/i2c-slave-v1.js";
import { I2C_CR1 as CR1, I2C, I2C_CCR, I2C_CR2, I2C_SR1 as SR1 } from "../registers.js";
import type { Unit } from "../units.js";
import { I2cSlaveModel, joinBus } from "./i2c-slave.js";
import { setLine } from "./interrupt-lines.js";
import { bitsOf, type RccModel } from "./rcc.js";

const FAULTS = SR1.AF | SR1.ARLO | SR1.BERR;
const REPEATED_START_HZ = 88_000;

/** The unit of the F1 and the F4, and its master, polled. As on the chip, a receiver clocks on until its data and shift registers are both full. */
export class I2cModel {
  readonly #machine: Machine;
  readonly #rcc: RccModel;
  readonly #unit: Unit;
  readonly #registers: RegisterBlock;
  readonly #bus: I2cController;
  readonly #data: Line;
  #phase: "idle" | "address" | "send" | "receive" = "idle";
  #playing: Scheduled | undefined;
  #toSend: number | undefined;
  /** The data register, then the shift register. */
  #received: number[] = [];
  /** ACK as it was at the end of the byte before, which counts while POS is set. */
  #earlierAck = false;
  /** The flags that the last read of SR1 showed. Clearing SB or ADDR starts with that read. */
  #seen = 0;
  #slave: I2cSlaveModel | undefined;
  #leaveBus: (() => void) | undefined;

  constructor(machine: Machine, rcc: RccModel, unit: Unit) {
    const { name } = unit;
    this.#machine = machine;
    this.#rcc = rcc;
    this.#unit = unit;
    this.#data = machine.mux.signal(`${name}_sda`);
    this.#bus = new I2cController({ scl: machine.mux.signal(`${name}_scl`), sda: this.#data }, name);
    const whileOff = (): void => {
      if (this.#registers.has("CR1", CR1.PE)) throw new SimError("the unit must be off");
    };
    this.#registers = new RegisterBlock<string>({
      name,
      base: unit.base,
      size: 0x400,
      clocked: rcc.attach(unit, () => this.#reset()),
      update: () => this.#updateInterrupts(),
      registers: {
        CR1: {
          offset: I2C.CR1,
          bits: bitsOf(CR1),
          write: (value, previous) => {
            if (previous & (CR1.START | CR1.STOP)) throw new SimError("a START or a STOP is still pending");
            if (!(value & previous & CR1.PE)) this.#registers.setBits("CR1", CR1.ACK, false);
            this.#registers.setBits("SR1", this.#seen & SR1.STOPF, false);
            this.#seen &= ~SR1.STOPF;
            this.#run();
          },
        },
        CR2: { offset: I2C.CR2, bits: bitsOf(I2C_CR2) },
        OAR1: { offset: I2C.OAR1, bits: OAR1_ALWAYS_SET | 0xfe, write: () => this.#becomeSlave() },
        DR: {
          offset: I2C.DR,
          bits: 0xff,
          read: () => this.#slave?.take() ?? this.#take(),
          write: (byte) => (this.#slave ? this.#slave.put(byte) : this.#put(byte)),
        },
        SR1: {
          offset: I2C.SR1,
          readOnlyBits: ~FAULTS,
          clearedByZero: FAULTS,
          read: (stored) => {
            this.#seen = stored;
            return stored;
          },
        },
        SR2: {
          offset: I2C.SR2,
          access: "read-only",
          read: () => {
            this.#registers.setBits("SR1", this.#seen & SR1.ADDR, false);
            this.#run();
            return this.#slave?.details ?? 0;
          },
        },
        CCR: { offset: I2C.CCR, bits: bitsOf(I2C_CCR), write: whileOff },
        TRISE: { offset: I2C.TRISE, bits: 0x3f, reset: 2, write: whileOff },
      },
    });
    machine.bus.map(this.#registers);
  }

  #becomeSlave(): void {
    this.#slave ??= new I2cSlaveModel(this.#registers, this.#rcc, this.#unit);
    this.#leaveBus ??= joinBus(this.#machine, this.#unit, this.#slave);
  }

  #updateInterrupts(): void {
    const registers = this.#registers;
    const buffers = registers.has("CR2", I2C_CR2.ITBUFEN) ? SR1.TxE | SR1.RxNE : 0;
    const hasEvent = registers.has("SR1", SR1.SB | SR1.ADDR | SR1.STOPF | SR1.BTF | buffers);
    const { interrupt } = this.#unit;
    setLine(this.#machine, interrupt, hasEvent && registers.has("CR2", I2C_CR2.ITEVTEN));
    setLine(
      this.#machine,
      interrupt + 1,
      registers.has("SR1", FAULTS) && registers.has("CR2", I2C_CR2.ITERREN),
    );
  }

  #reset(): void {
    this.#leaveBus?.();
    this.#leaveBus = undefined;
    this.#slave = undefined;
    this.#playing?.cancel();
    this.#playing = undefined;
    this.#phase = "idle";
    this.#toSend = undefined;
    this.#received = [];
    this.#bus.release();
    this.#registers.reset();
  }

  #put(byte: number): void {
    const addressing = this.#phase === "address" && this.#seen & SR1.SB;
    if (!addressing && this.#phase !== "send") throw new SimError("the unit is not ready to send");
    if (this.#toSend !== undefined) throw new SimError("it overwrites a byte that has not been sent");
    this.#toSend = byte;
    this.#registers.setBits("SR1", SR1.SB | SR1.BTF | SR1.TxE, false);
    this.#run();
  }

  #take(): number {
    const byte = this.#received.shift();
    if (byte === undefined) throw new SimError("nothing has been received");
    this.#showReceived();
    this.#run();
    return byte;
  }

  #showReceived(): void {
    this.#registers.setBits("SR1", SR1.RxNE, this.#received.length > 0);
    this.#registers.setBits("SR1", SR1.BTF, this.#received.length > 1);
  }

  #run(): void {
    const step = this.#playing ? undefined : this.#nextStep();
    if (step === undefined) return;
    this.#playing = this.#machine.time.play(step, () => {
      this.#playing = undefined;
      this.#run();
    });
  }

  #nextStep(): Waveform | undefined {
    const registers = this.#registers;
    if (!registers.has("CR1", CR1.PE) || registers.has("SR1", SR1.ADDR)) return undefined;
    if (registers.has("CR1", CR1.STOP)) return this.#stop();
    if (registers.has("CR1", CR1.START)) return this.#start();
    if (this.#toSend !== undefined) return this.#send(this.#toSend);
    return this.#phase === "receive" && this.#received.length < 2 ? this.#receive() : undefined;
  }

  *#start(): Waveform {
    const registers = this.#registers;
    const clockHz = this.#rcc.clockHz(this.#unit);
    for (const role of ["scl", "sda"]) this.#machine.mux.require(`${this.#unit.name}_${role}`);
    if (registers.field("CR2", I2C_CR2.FREQ) !== Math.floor(clockHz / 1e6))
      throw new SimError("CR2.FREQ is not the bus's clock");
    const counts = registers.has("CCR", I2C_CCR.F_S) ? 3 : 2;
    this.#bus.frequencyHz = clockHz / (counts * registers.field("CCR", I2C_CCR.CCR));
    if (this.#phase !== "idle" && counts === 2 && this.#bus.frequencyHz > REPEATED_START_HZ)
      throw new SimError("by ST's errata, a repeated start's set-up time is too short above 88 kHz");
    // The bus counts as busy while SDA is low.
    while (this.#phase === "idle" && !this.#data.level) yield 1e9 / this.#bus.frequencyHz;
    yield* this.#bus.start();
    this.#phase = "address";
    registers.setBits("CR1", CR1.START, false);
    registers.set("SR1", SR1.SB);
  }

  *#stop(): Waveform {
    if (this.#phase === "idle") throw new SimError("there is no transaction to stop");
    yield* this.#bus.stop();
    if (this.#phase === "send") this.#registers.setBits("SR1", SR1.BTF | SR1.TxE, false);
    this.#phase = "idle";
    this.#registers.setBits("CR1", CR1.STOP, false);
  }

  *#send(byte: number): Waveform {
    const registers = this.#registers;
    this.#toSend = undefined;
    registers.setBits("SR1", SR1.TxE, this.#phase === "send");
    if (!(yield* this.#bus.write(byte))) registers.setBits("SR1", SR1.AF);
    else if (this.#phase === "send") registers.setBits("SR1", SR1.BTF, this.#toSend === undefined);
    else {
      this.#phase = byte & 1 ? "receive" : "send";
      this.#earlierAck = registers.has("CR1", CR1.ACK);
      registers.setBits("SR1", SR1.ADDR);
    }
  }

  *#receive(): Waveform {
    const registers = this.#registers;
    const acknowledge = (): boolean =>
      registers.has("CR1", CR1.POS) ? this.#earlierAck : registers.has("CR1", CR1.ACK);
    const byte = yield* this.#bus.read(acknowledge);
    this.#earlierAck = registers.has("CR1", CR1.ACK);
    this.#received.push(byte);
    this.#showReceived();
  }
}
