import type { QspiCommand, QspiPhase, QspiPort } from "@solder-os/hal";
import { adopt } from "./adopt.js";
import { checkBytes, checkInteger, hex, MAX_INT32, MAX_UINT32 } from "./arguments.js";
import { checkStatus, DriverError, statusError } from "./error.js";

export interface QspiOptions {
  /** Defaults to 2 MHz, the nRF52840's lowest. */
  readonly frequencyHz?: number;
  /** Defaults to 0. */
  readonly mode?: 0 | 3;
}

function checkLines(phase: string, lines: number): void {
  if (lines === 1 || lines === 2 || lines === 4) return;
  throw new DriverError("INVALID_ARGUMENT", `the ${phase} takes 1, 2 or 4 lines, but got ${lines}`);
}

function checkPhase(name: string, phase: QspiPhase, value: number): void {
  checkLines(name, phase.lines);
  checkInteger("a phase's count of bytes", phase.bytes, 1, 4);
  checkInteger(name, value, 0, MAX_UINT32 >>> (32 - 8 * phase.bytes));
}

function checkCommand(command: QspiCommand, address: number): void {
  const { instruction, alt } = command;
  if (instruction) {
    checkLines("instruction", instruction.lines);
    checkInteger("instruction", instruction.value, 0, 255);
  }
  if (command.address) checkPhase("address", command.address, address);
  else checkInteger("the address of a command with no address phase", address, 0, 0);
  if (alt) checkPhase("alt", alt, alt.value);
  checkInteger("dummyCycles", command.dummyCycles ?? 0, 0, 31);
  checkLines("data", command.dataLines);
}

/** Returns the rate chosen. */
function configure(port: QspiPort, options: QspiOptions | undefined): number {
  const wantedHz = checkInteger("frequencyHz", options?.frequencyHz ?? 2_000_000, 1, MAX_INT32);
  const mode = options?.mode ?? 0;
  if (mode !== 0 && mode !== 3) {
    throw new DriverError("INVALID_ARGUMENT", `a QSPI mode must be 0 or 3, but got ${mode}`);
  }
  return checkStatus(port.configure(wantedHz, mode), `run QSPI at ${wantedHz} Hz`);
}

/** A quad SPI master. A value that does not fit its phase is refused, never cut short. */
export class Qspi {
  /** The rate chosen: the chip's highest that is not above the one asked for. */
  readonly frequencyHz: number;
  readonly #port: QspiPort;
  readonly #nothing = new Uint8Array(0);
  #mapped: QspiCommand | undefined;

  constructor(port: QspiPort, options?: QspiOptions) {
    this.#port = port;
    this.frequencyHz = adopt(port, () => configure(port, options));
  }

  read(command: QspiCommand, address: number, buffer: Uint8Array): void {
    checkCommand(command, address);
    checkBytes(buffer);
    const status = this.#port.read(command, address, buffer);
    if (status < 0) throw statusError(status, `read QSPI address ${hex(address)} with this command`);
  }

  /** With no bytes there is no data phase, as in an erase. */
  write(command: QspiCommand, address: number, bytes: Uint8Array = this.#nothing): void {
    checkCommand(command, address);
    checkBytes(bytes);
    const status = this.#port.write(command, address, bytes);
    if (status < 0) throw statusError(status, `write QSPI address ${hex(address)} with this command`);
  }

  /** A command transfer on one line: the instruction, then `tx`, then `rx`. */
  transfer(instruction: number, tx: Uint8Array = this.#nothing, rx: Uint8Array = this.#nothing): void {
    checkInteger("instruction", instruction, 0, 255);
    checkBytes(tx);
    checkBytes(rx);
    const status = this.#port.transfer(instruction, tx, rx);
    if (status < 0) throw statusError(status, `send QSPI instruction ${hex(instruction)}`);
  }

  /** Maps the device into memory, read by this command. Until `unmap`, only `readMapped` works. */
  map(command: QspiCommand): void {
    checkCommand(command, 0);
    if (!command.address) throw new DriverError("INVALID_ARGUMENT", "a mapped read needs an address phase");
    checkStatus(this.#port.map(command), "map the QSPI device with this command");
    this.#mapped = command;
  }

  readMapped(address: number, buffer: Uint8Array): void {
    if (!this.#mapped) throw new DriverError("INVALID_ARGUMENT", "the QSPI device is not mapped");
    checkCommand(this.#mapped, address);
    checkBytes(buffer);
    const status = this.#port.readMapped(address, buffer);
    if (status < 0) throw statusError(status, `read mapped QSPI address ${hex(address)}`);
  }

  unmap(): void {
    this.#port.unmap();
    this.#mapped = undefined;
  }

  close(): void {
    this.#port.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
