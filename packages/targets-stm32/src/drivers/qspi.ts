import { type QspiCommand, type QspiPhase, type QspiPins, type QspiPort, Status } from "@solder-os/hal";
import { dividerFor, field } from "../fields.js";
import {
  QUADSPI_CCR as CCR,
  QUADSPI,
  QUADSPI_CR,
  QUADSPI_DCR,
  QUADSPI_FCR,
  QUADSPI_SR,
} from "../registers.js";
import type { Lease, Resources, Route } from "../resources.js";
import { pollUntil, pollWhile } from "../waiting.js";

export interface QspiRoutes {
  readonly sclk: readonly Route[];
  readonly ssel: readonly Route[];
  readonly io0: readonly Route[];
  readonly io1: readonly Route[];
  readonly io2: readonly Route[];
  readonly io3: readonly Route[];
}

export const QSPI_WINDOW = { base: 0x9000_0000, size: 0x1000_0000 } as const;
export const QspiMode = { write: 0, read: 1, mapped: 3 } as const;

/** The name of a data line that has no pin. Without `io2` and `io3`, commands have one or two lines. */
const NOT_CONNECTED = "NC";
/** What the pins' slew rate is good for. */
const FASTEST_HZ = 50_000_000;

function linesField(mask: number, lines: number): number {
  return field(mask, Math.min(lines, 3));
}

function connected(pin: string): string | undefined {
  return pin === NOT_CONNECTED ? undefined : pin;
}

export class Stm32Qspi implements QspiPort {
  readonly #resources: Resources;
  readonly #lease: Lease;
  readonly #quad: boolean;
  #mapped = false;

  constructor(resources: Resources, pins: QspiPins, routes: QspiRoutes) {
    const io2 = connected(pins.io2);
    const io3 = connected(pins.io3);
    this.#resources = resources;
    this.#quad = io2 !== undefined && io3 !== undefined;
    this.#lease = resources.route(
      [
        { role: "QSPI sclk", pin: pins.sclk, routes: routes.sclk, pull: "none", isInput: false },
        { role: "QSPI ssel", pin: pins.ssel, routes: routes.ssel, pull: "up", isInput: false },
        { role: "QSPI io0", pin: pins.io0, routes: routes.io0, pull: "none", isInput: false },
        { role: "QSPI io1", pin: pins.io1, routes: routes.io1, pull: "none", isInput: false },
        { role: 'QSPI io2 (which may be "NC")', pin: io2, routes: routes.io2, pull: "none", isInput: false },
        { role: 'QSPI io3 (which may be "NC")', pin: io3, routes: routes.io3, pull: "none", isInput: false },
      ],
      [],
    );
    this.configure(1_000_000, 0);
    this.#lease.connect("push-pull");
  }

  configure(frequencyHz: number, mode: 0 | 3): number {
    const status = this.#checkIdle();
    if (status !== Status.ok) return status;
    if (!(frequencyHz >= 1) || (mode !== 0 && mode !== 3)) return Status.invalidArgument;
    const clockHz = this.#resources.coreHz;
    const divider = dividerFor(clockHz, Math.min(frequencyHz, FASTEST_HZ) | 0);
    if (divider > 256) return Status.invalidArgument;
    // The largest device and the longest pause between commands suit every memory.
    this.#lease.write(
      QUADSPI.DCR,
      QUADSPI_DCR.FSIZE | QUADSPI_DCR.CSHT | (mode === 3 ? QUADSPI_DCR.CKMODE : 0),
    );
    this.#lease.write(QUADSPI.CR, field(QUADSPI_CR.PRESCALER, divider - 1) | QUADSPI_CR.EN);
    return Math.floor(clockHz / divider);
  }

  read(command: QspiCommand, address: number, buffer: Uint8Array): number {
    return (
      this.#check(command, address, buffer.length) ||
      this.#access(command, address, buffer, buffer.length > 0)
    );
  }

  write(command: QspiCommand, address: number, bytes: Uint8Array): number {
    return this.#check(command, address, bytes.length) || this.#access(command, address, bytes, false);
  }

  transfer(instruction: number, tx: Uint8Array, rx: Uint8Array): number {
    const status = this.#checkIdle();
    if (status !== Status.ok) return status;
    if ((instruction & 0xff) !== instruction) return Status.invalidArgument;
    let phases = instruction | linesField(CCR.IMODE, 1);
    if (rx.length === 0) return this.#run(phases, 1, 0, tx, false);
    // The data phase goes one way only, so what is sent before a read travels as the alternate bytes.
    if (tx.length > 4) return Status.unsupported;
    let alt = 0;
    for (const byte of tx) alt = (alt << 8) | byte;
    if (tx.length > 0) phases |= linesField(CCR.ABMODE, 1) | field(CCR.ABSIZE, tx.length - 1);
    this.#lease.write(QUADSPI.ABR, alt);
    const count = this.#run(phases, 1, 0, rx, true);
    return count < 0 ? count : tx.length + count;
  }

  map(command: QspiCommand): number {
    const status = this.#check(command, 0, 1);
    if (status !== Status.ok) return status;
    if (command.address === undefined) return Status.invalidArgument;
    const phases = this.#prepare(command) | linesField(CCR.DMODE, command.dataLines);
    this.#lease.write(QUADSPI.CCR, phases | field(CCR.FMODE, QspiMode.mapped));
    this.#mapped = true;
    return Status.ok;
  }

  readMapped(address: number, buffer: Uint8Array): number {
    if (!this.#lease.held) return Status.closed;
    const inside = address >>> 0 === address && address + buffer.length <= QSPI_WINDOW.size;
    if (!this.#mapped || !inside) return Status.invalidArgument;
    for (let index = 0; index < buffer.length; index++) {
      buffer[index] = this.#resources.bus.read8(QSPI_WINDOW.base + address + index);
    }
    return buffer.length;
  }

  unmap(): void {
    if (!this.#mapped) return;
    this.#mapped = false;
    this.#abort();
    // With no phases this starts nothing, but it closes the window to stray reads.
    this.#lease.write(QUADSPI.CCR, 0);
  }

  close(): void {
    this.unmap();
    this.#lease.release();
  }

  #checkIdle(): number {
    if (!this.#lease.held) return Status.closed;
    return this.#mapped ? Status.busy : Status.ok;
  }

  #checkLines(lines: number): number {
    if (lines === 4) return this.#quad ? Status.ok : Status.unsupported;
    return lines === 1 || lines === 2 ? Status.ok : Status.invalidArgument;
  }

  #checkValue(lines: number, bytes: number, value: number): number {
    if (((bytes - 1) & 3) !== bytes - 1) return Status.invalidArgument;
    const fits = (value & (-1 >>> (32 - bytes * 8))) >>> 0 === value;
    return fits ? this.#checkLines(lines) : Status.invalidArgument;
  }

  #checkPhase(phase: QspiPhase | undefined, value: number): number {
    return phase === undefined ? Status.ok : this.#checkValue(phase.lines, phase.bytes, value);
  }

  #check(command: QspiCommand, addressValue: number, length: number): number {
    const { instruction, address, alt, dummyCycles = 0 } = command;
    const empty = instruction === undefined && address === undefined && alt === undefined && length === 0;
    if (empty || (dummyCycles & 31) !== dummyCycles) return Status.invalidArgument;
    return (
      this.#checkIdle() ||
      (instruction === undefined ? Status.ok : this.#checkValue(instruction.lines, 1, instruction.value)) ||
      this.#checkPhase(address, addressValue) ||
      this.#checkPhase(alt, alt?.value ?? 0) ||
      (length === 0 ? Status.ok : this.#checkLines(command.dataLines))
    );
  }

  /** Loads the alternate bytes, and returns CCR's fields for the phases before the data. */
  #prepare(command: QspiCommand): number {
    const { instruction, address, alt, dummyCycles = 0 } = command;
    let phases = field(CCR.DCYC, dummyCycles);
    if (instruction !== undefined) phases |= instruction.value | linesField(CCR.IMODE, instruction.lines);
    if (address !== undefined)
      phases |= linesField(CCR.ADMODE, address.lines) | field(CCR.ADSIZE, address.bytes - 1);
    if (alt !== undefined) {
      phases |= linesField(CCR.ABMODE, alt.lines) | field(CCR.ABSIZE, alt.bytes - 1);
      this.#lease.write(QUADSPI.ABR, alt.value);
    }
    return phases;
  }

  #access(command: QspiCommand, address: number, data: Uint8Array, reading: boolean): number {
    return this.#run(this.#prepare(command), command.dataLines, address, data, reading);
  }

  /** The command starts at the last of CCR, AR and DR that it needs. */
  #run(phases: number, dataLines: number, address: number, data: Uint8Array, reading: boolean): number {
    const lease = this.#lease;
    const dataRegister = lease.unit.base + QUADSPI.DR;
    if (data.length > 0) lease.write(QUADSPI.DLR, data.length - 1);
    const dataPhase = data.length > 0 ? linesField(CCR.DMODE, dataLines) : 0;
    lease.write(QUADSPI.CCR, phases | dataPhase | field(CCR.FMODE, reading ? QspiMode.read : QspiMode.write));
    if ((phases & CCR.ADMODE) !== 0) lease.write(QUADSPI.AR, address);
    let status: number = Status.ok;
    for (let index = 0; index < data.length; index++) {
      status = this.#await(QUADSPI_SR.FTF);
      if (status !== Status.ok) break;
      if (reading) data[index] = this.#resources.bus.read8(dataRegister);
      else this.#resources.bus.write8(dataRegister, data[index]);
    }
    if (status === Status.ok) status = this.#await(QUADSPI_SR.TCF);
    // BUSY may outlast a transfer that is complete. As in ST's driver, an abort clears it.
    const isIdle = (lease.read(QUADSPI.SR) & QUADSPI_SR.BUSY) === 0 || this.#abort();
    lease.write(QUADSPI.FCR, QUADSPI_FCR.CTCF | QUADSPI_FCR.CTEF);
    if (status !== Status.ok) return status;
    return isIdle ? data.length : Status.timedOut;
  }

  /** The longest wait is for a full FIFO to leave at the slowest rate, which takes 0.4 ms. */
  #await(flag: number): number {
    const address = this.#lease.unit.base + QUADSPI.SR;
    if (!pollWhile(this.#resources.bus, address, flag | QUADSPI_SR.TEF, 0)) return Status.timedOut;
    return (this.#lease.read(QUADSPI.SR) & QUADSPI_SR.TEF) === 0 ? Status.ok : Status.ioError;
  }

  /** Returns whether the unit has stopped. */
  #abort(): boolean {
    const lease = this.#lease;
    const { bus } = this.#resources;
    lease.write(QUADSPI.CR, lease.read(QUADSPI.CR) | QUADSPI_CR.ABORT);
    const stopped =
      pollUntil(bus, lease.unit.base + QUADSPI.CR, QUADSPI_CR.ABORT, 0) &&
      pollUntil(bus, lease.unit.base + QUADSPI.SR, QUADSPI_SR.BUSY, 0);
    lease.write(QUADSPI.FCR, QUADSPI_FCR.CTCF);
    return stopped;
  }
}
