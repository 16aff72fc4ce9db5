import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { LinuxPortBinding } from "@serialport/bindings-cpp";
import { BuildError, messageOf } from "../error.js";

type Binding = Pick<LinuxPortBinding, "read" | "write" | "close"> & {
  set(lines: Record<"brk" | "dtr" | "rts" | "cts" | "dsr", boolean>): Promise<void>;
};

export interface PortInfo {
  readonly path: string;
  readonly manufacturer?: string;
  readonly serialNumber?: string;
  readonly vendorId?: string;
  readonly productId?: string;
}

/** The library's own declarations of this do not resolve from an ES module. */
interface SerialLibrary {
  list(): Promise<PortInfo[]>;
  open(options: { path: string; baudRate: number }): Promise<Binding>;
}

/** The rate of every board's console. */
const CONSOLE_BAUD = 115_200;
export const SERIAL_LIBRARY_ADVICE = "npm install @serialport/bindings-cpp";
export const PORT_PERMISSION_ADVICE =
  'Join the group that owns the port, as with "sudo usermod -aG dialout $USER", and log in again.';

const RETRY_MS = 200;
const BREAK_MS = 250;
const CHUNK_BYTES = 4096;

/** It has a native part, and only boards need it, so it is optional and loaded late. */
export async function loadSerialLibrary(): Promise<SerialLibrary> {
  try {
    return createRequire(import.meta.url)("@serialport/bindings-cpp").autoDetect();
  } catch (error) {
    const cause = messageOf(error).trim().split("\n")[0];
    throw new BuildError(
      "MISSING_TOOL",
      `serial ports cannot be used: ${cause}\nInstall the library with: ${SERIAL_LIBRARY_ADVICE}`,
    );
  }
}

/** The serial ports that belong to USB devices. On Linux, listing them takes udev. */
export async function listUsbPorts(): Promise<PortInfo[]> {
  const library = await loadSerialLibrary();
  const ports = await library.list().catch(() => []);
  return ports.filter(({ vendorId }) => vendorId !== undefined);
}

export class SerialPort {
  readonly #port: Binding;
  #writing: Promise<void> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(port: Binding) {
    this.#port = port;
  }

  /** Resolves once the port is closed, by `close` or because the device has gone. */
  async readUntilClosed(take: (bytes: Uint8Array) => void): Promise<void> {
    for (;;) {
      const read = await this.#port.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES).catch(() => undefined);
      if (read === undefined) return this.close();
      take(read.buffer.subarray(0, read.bytesRead));
    }
  }

  /** A write that fails closes the port. */
  write(bytes: Buffer): void {
    this.#writing = this.#writing.then(() => this.#port.write(bytes)).catch(() => this.close());
  }

  /** Closes the port if that fails. */
  async sendBreak(): Promise<void> {
    const lines = { dtr: true, rts: true, cts: false, dsr: false };
    try {
      await this.#port.set({ ...lines, brk: true });
      await sleep(BREAK_MS);
      await this.#port.set({ ...lines, brk: false });
    } catch (error) {
      await this.close();
      throw new BuildError("BAD_BOARD", `the serial port cannot send a break: ${messageOf(error)}`);
    }
  }

  close(): Promise<void> {
    // A device that has gone cannot be closed cleanly, and need not be.
    this.#closing ??= this.#port.close().catch(() => {});
    return this.#closing;
  }
}

function adviceFor(problem: string): string {
  if (/permission denied/i.test(problem)) return PORT_PERMISSION_ADVICE;
  if (/lock|busy|access denied/i.test(problem)) return "Close the other program that has it open.";
  return 'Plug the board in. "solder monitor --list" shows the ports.';
}

export async function openSerialPort(
  path: string,
  { baud = CONSOLE_BAUD, patienceMs = 0 }: { baud?: number; patienceMs?: number },
): Promise<SerialPort> {
  const library = await loadSerialLibrary();
  const deadline = performance.now() + patienceMs;
  for (;;) {
    try {
      return new SerialPort(await library.open({ path, baudRate: Math.round(baud) }));
    } catch (error) {
      const problem = messageOf(error).replace(/^Error:? |, cannot open .*/g, "");
      if (performance.now() >= deadline)
        throw new BuildError("BAD_BOARD", `cannot open ${path}: ${problem}. ${adviceFor(problem)}`);
    }
    await sleep(RETRY_MS);
  }
}
