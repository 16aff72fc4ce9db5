import { type Bus, type Clock, type QspiCommand, type QspiPort, Status } from "@solder-os/hal";
import { ANY, GPIO_PIN_CNF } from "../registers/common.js";
import { BASE, QSPI, QSPI_CINSTRCONF, QSPI_ENABLE, QSPI_IFCONFIG1 } from "../registers/nrf52840.js";
import type { NrfPin } from "./gpio.js";
import { dmaAddress, Peripheral } from "./peripheral.js";
import { READS, settingFor, WRITES } from "./qspi-commands.js";

/** Where the device appears in memory. */
export const XIP = { start: 0x1200_0000, size: 0x0800_0000 } as const;

const BASE_CLOCK_HZ = 32_000_000;
const LARGEST_DIVISOR = 16;
const PAGE_BYTES = 256;
/** What a custom instruction can carry after its opcode. */
const CUSTOM_BYTES = 8;
/** The controller waits for a busy device, and a block erase takes seconds. */
const TIMEOUT_US = 5_000_000;
/** The device stays deselected for this many periods of 62.5 ns between commands. */
const DESELECT_DELAY = 2;
/** A reset sets some of these bits, and they must stay as they are. */
export const IFCONFIG1_RESERVED = 0x00ff_ff00;

/**
 * The nRF52840's controller for serial NOR flash. Its DMA moves aligned words in RAM, so all data goes through a
 * buffer of one page. Any other command has to be on one line, and short enough for a custom instruction.
 */
export class Qspi implements QspiPort {
  readonly #qspi: Peripheral;
  readonly #clock: Clock;
  readonly #pins: readonly NrfPin[];
  readonly #onClose: () => void;
  readonly #words = new Uint32Array(PAGE_BYTES / 4);
  readonly #page = new Uint8Array(this.#words.buffer);
  #active = false;
  #mapped = false;
  #closed = false;

  /** The pins are `sclk`, `ssel`, and `io0` to `io3`. */
  constructor(bus: Bus, clock: Clock, pins: readonly NrfPin[], onClose: () => void) {
    this.#qspi = new Peripheral(bus, BASE.QSPI);
    this.#clock = clock;
    this.#pins = pins;
    this.#onClose = onClose;
    const selectors = [
      QSPI.PSEL_SCK,
      QSPI.PSEL_CSN,
      QSPI.PSEL_IO0,
      QSPI.PSEL_IO1,
      QSPI.PSEL_IO2,
      QSPI.PSEL_IO3,
    ];
    for (let index = 0; index < pins.length; index++) {
      pins[index].configure(GPIO_PIN_CNF.DRIVE_H0H1 | GPIO_PIN_CNF.INPUT_Disconnect);
      this.#qspi.write(selectors[index], pins[index].number);
    }
    this.configure(2_000_000, 0);
    this.#qspi.write(ANY.ENABLE, QSPI_ENABLE.ENABLE_Enabled);
  }

  configure(frequencyHz: number, mode: 0 | 3): number {
    if (this.#closed) return Status.closed;
    if (this.#mapped) return Status.busy;
    if (mode !== 0 && mode !== 3) return Status.invalidArgument;
    for (let divisor = 1; divisor <= LARGEST_DIVISOR; divisor++) {
      const rateHz = (BASE_CLOCK_HZ / divisor) | 0;
      if (!(rateHz <= frequencyHz)) continue;
      const reserved = this.#qspi.read(QSPI.IFCONFIG1) & IFCONFIG1_RESERVED;
      this.#qspi.write(
        QSPI.IFCONFIG1,
        reserved | ((divisor - 1) << 28) | (mode === 3 ? QSPI_IFCONFIG1.SPIMODE_MODE3 : 0) | DESELECT_DELAY,
      );
      return rateHz;
    }
    return Status.invalidArgument;
  }

  read(command: QspiCommand, address: number, buffer: Uint8Array): number {
    const setting = settingFor(command, READS);
    if (setting < 0) return this.#customCommand(command, address, buffer, true);
    const status = this.#choose(setting, address);
    if (status !== Status.ok) return status;
    for (let done = 0; done < buffer.length; ) {
      const skipped = (address + done) & 3;
      const count = Math.min(buffer.length - done, PAGE_BYTES - skipped);
      this.#qspi.write(QSPI.READ_SRC, address + done - skipped);
      this.#qspi.write(QSPI.READ_DST, dmaAddress(this.#qspi.bus, this.#words));
      this.#qspi.write(QSPI.READ_CNT, (skipped + count + 3) & ~3);
      if (!this.#perform(QSPI.TASKS_READSTART, 1)) return Status.timedOut;
      for (let index = 0; index < count; index++) buffer[done++] = this.#page[skipped + index];
    }
    return buffer.length;
  }

  write(command: QspiCommand, address: number, bytes: Uint8Array): number {
    const setting = settingFor(command, WRITES);
    if (setting < 0 || bytes.length === 0) return this.#customCommand(command, address, bytes, false);
    const status = this.#choose(setting, address);
    if (status !== Status.ok) return status;
    for (let done = 0; done < bytes.length; ) {
      const start = address + done;
      const skipped = start & 3;
      const count = Math.min(bytes.length - done, PAGE_BYTES - (start & (PAGE_BYTES - 1)));
      // Programming ones changes nothing, so they can fill out the first word and the last.
      this.#page.fill(0xff);
      for (let index = 0; index < count; index++) this.#page[skipped + index] = bytes[done++];
      this.#qspi.write(QSPI.WRITE_DST, start - skipped);
      this.#qspi.write(QSPI.WRITE_SRC, dmaAddress(this.#qspi.bus, this.#words));
      this.#qspi.write(QSPI.WRITE_CNT, (skipped + count + 3) & ~3);
      if (!this.#perform(QSPI.TASKS_WRITESTART, 1)) return Status.timedOut;
    }
    return bytes.length;
  }

  transfer(instruction: number, tx: Uint8Array, rx: Uint8Array): number {
    const length = tx.length + rx.length;
    if (length > CUSTOM_BYTES) return Status.unsupported;
    this.#page.fill(0xff);
    for (let index = 0; index < tx.length; index++) this.#page[index] = tx[index];
    const status = this.#customInstruction(instruction, length);
    if (status !== Status.ok) return status;
    for (let index = 0; index < rx.length; index++) rx[index] = this.#page[tx.length + index];
    return length;
  }

  map(command: QspiCommand): number {
    const setting = settingFor(command, READS);
    const status = setting < 0 ? setting : this.#choose(setting, 0);
    if (status === Status.ok) this.#mapped = true;
    return status;
  }

  readMapped(address: number, buffer: Uint8Array): number {
    if (this.#closed) return Status.closed;
    if (!this.#mapped || address >>> 0 !== address || address + buffer.length > XIP.size)
      return Status.invalidArgument;
    for (let index = 0; index < buffer.length; index++)
      buffer[index] = this.#qspi.bus.read8(XIP.start + address + index);
    return buffer.length;
  }

  unmap(): void {
    if (!this.#mapped) return;
    this.#mapped = false;
    // Anomaly 215: after mapped reads, the registers from IFCONFIG1 up can halt the core until it is activated again.
    this.#active = this.#perform(QSPI.TASKS_ACTIVATE, 1);
  }

  close(): void {
    if (this.#closed) return;
    this.unmap();
    this.#closed = true;
    this.#qspi.trigger(QSPI.TASKS_DEACTIVATE);
    this.#qspi.write(ANY.ENABLE, 0);
    for (const pin of this.#pins) pin.disconnect();
    this.#onClose();
  }

  #activate(): number {
    if (this.#closed) return Status.closed;
    if (this.#mapped) return Status.busy;
    this.#active ||= this.#perform(QSPI.TASKS_ACTIVATE, 1);
    return this.#active ? Status.ok : Status.timedOut;
  }

  #choose(setting: number, address: number): number {
    const status = address >>> 0 === address ? this.#activate() : Status.invalidArgument;
    if (status === Status.ok) this.#qspi.write(QSPI.IFCONFIG0, setting);
    return status;
  }

  #customCommand(command: QspiCommand, addressValue: number, data: Uint8Array, reading: boolean): number {
    const { instruction, address, alt, dummyCycles = 0, dataLines } = command;
    const oneLine =
      (address?.lines ?? 1) === 1 && (alt?.lines ?? 1) === 1 && (dataLines === 1 || data.length === 0);
    const addressBytes = address?.bytes ?? 0;
    const header = addressBytes + (alt?.bytes ?? 0) + (dummyCycles >> 3);
    if (
      instruction?.lines !== 1 ||
      !oneLine ||
      (dummyCycles & 7) !== 0 ||
      header + data.length > CUSTOM_BYTES
    ) {
      return Status.unsupported;
    }
    this.#page.fill(0xff);
    this.#putHighestFirst(0, addressBytes, addressValue);
    if (alt !== undefined) this.#putHighestFirst(addressBytes, alt.bytes, alt.value);
    if (!reading) for (let index = 0; index < data.length; index++) this.#page[header + index] = data[index];
    const status = this.#customInstruction(instruction.value, header + data.length);
    if (status !== Status.ok) return status;
    if (reading) for (let index = 0; index < data.length; index++) data[index] = this.#page[header + index];
    return data.length;
  }

  #putHighestFirst(offset: number, count: number, value: number): void {
    for (let index = 0; index < count; index++)
      this.#page[offset + index] = value >>> ((count - 1 - index) * 8);
  }

  /** Sends the opcode and then the page's first bytes, and puts the bytes that came in in their place. */
  #customInstruction(opcode: number, length: number): number {
    const status = (opcode & 0xff) === opcode ? this.#activate() : Status.invalidArgument;
    if (status !== Status.ok) return status;
    this.#qspi.write(QSPI.CINSTRDAT0, this.#words[0]);
    this.#qspi.write(QSPI.CINSTRDAT1, this.#words[1]);
    // On one line, IO2 and IO3 are the device's write-protect and hold inputs, and must stay high.
    const fields =
      opcode | ((length + 1) * QSPI_CINSTRCONF.LENGTH_1B) | QSPI_CINSTRCONF.LIO2 | QSPI_CINSTRCONF.LIO3;
    if (!this.#perform(QSPI.CINSTRCONF, fields)) return Status.timedOut;
    this.#words[0] = this.#qspi.read(QSPI.CINSTRDAT0);
    this.#words[1] = this.#qspi.read(QSPI.CINSTRDAT1);
    return Status.ok;
  }

  /** Makes the write that starts an operation, and says whether that ended in time. */
  #perform(register: number, value: number): boolean {
    this.#qspi.clear(QSPI.EVENTS_READY);
    this.#qspi.write(register, value);
    if (this.#qspi.waitFor(QSPI.EVENTS_READY, QSPI.EVENTS_READY, this.#clock, TIMEOUT_US)) return true;
    this.#qspi.trigger(QSPI.TASKS_DEACTIVATE);
    this.#active = false;
    return false;
  }
}
