import { finished } from "node:stream/promises";
import type { Command } from "commander";
import { listUsbPorts, openSerialPort, type PortInfo, type SerialPort } from "../boards/serial-port.js";
import { CrashAnnotator, checkElf } from "../debug/annotator.js";
import { BuildError } from "../error.js";
import { restorerFor } from "../error-texts/restorer.js";
import { formatTable } from "../text-layout.js";
import type { SetStatus } from "./arguments.js";
import { baudOption } from "./board-options.js";
import { untilInterrupted } from "./interruption.js";

interface MonitorFlags {
  readonly baud?: number;
  readonly elf?: string;
  readonly list?: boolean;
  readonly reset?: boolean;
}

function formatPorts(ports: readonly PortInfo[]): string {
  if (ports.length === 0) return "No USB serial port was found.\n";
  const rows = ports.map((port) => [
    port.path,
    port.manufacturer ?? "",
    `${port.vendorId}:${port.productId}`,
    port.serialNumber ?? "",
  ]);
  return formatTable([["Port", "Maker", "USB ID", "Serial number"], ...rows]);
}

async function onlyPort(): Promise<string> {
  const ports = await listUsbPorts();
  if (ports.length === 1) return ports[0].path;
  throw new BuildError(
    "BAD_BOARD",
    `name the port, as in "solder monitor /dev/ttyACM0".\n${formatPorts(ports).trimEnd()}`,
  );
}

/** Standard input goes to the board, a line at a time if it is a terminal. */
async function relay(
  port: SerialPort,
  show: (bytes: Uint8Array) => void,
  signal: AbortSignal,
): Promise<boolean> {
  let wasStopped = false;
  const send = (bytes: Buffer): void => port.write(bytes);
  const stop = (): void => {
    wasStopped = true;
    void port.close();
  };
  process.stdin.on("data", send);
  process.stdout.on("error", stop);
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  await port.readUntilClosed(show);
  process.stdin.destroy();
  return wasStopped;
}

async function monitorCommand(
  named: string | undefined,
  flags: MonitorFlags,
  signal: AbortSignal,
): Promise<number> {
  if (flags.list) {
    process.stdout.write(formatPorts(await listUsbPorts()));
    return 0;
  }
  if (flags.elf !== undefined) await checkElf(flags.elf);
  const print = (data: Uint8Array | string): void => void process.stdout.write(data);
  const annotator = flags.elf === undefined ? undefined : new CrashAnnotator(flags.elf, print);
  const show = annotator ? (bytes: Uint8Array) => annotator.write(bytes) : print;
  const restorer = flags.elf === undefined ? undefined : (await restorerFor(flags.elf))?.on("data", show);
  const path = named ?? (await onlyPort());
  const port = await openSerialPort(path, flags);
  process.stderr.write(`Connected to ${path}. Press Ctrl-C to leave.\n`);
  if (flags.reset) await port.sendBreak();
  const wasStopped = await relay(port, restorer ? (bytes) => restorer.write(bytes) : show, signal);
  if (restorer) await finished(restorer.end());
  await annotator?.drained();
  if (wasStopped) return 0;
  throw new BuildError("BAD_BOARD", `${path} has gone. Was the board unplugged?`);
}

export function addMonitorCommand(program: Command, setStatus: SetStatus): void {
  program
    .command("monitor")
    .description("show a board's console, and send it what you type")
    .argument("[port]", "its serial port (default: the only one on USB)")
    .addOption(baudOption())
    .option("--elf <file>", "the firmware.elf, for the source lines of crashes and the texts of errors")
    .option("--reset", "first send a break, on which DAPLink and ST-LINK reset the chip")
    .option("--list", "list the USB serial ports")
    .action(async (port, flags) =>
      setStatus(await untilInterrupted((signal) => monitorCommand(port, flags, signal))),
    );
}
