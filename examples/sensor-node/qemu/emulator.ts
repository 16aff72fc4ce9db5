import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { LOOPBACK } from "../sim/servers.js";

/** A running QEMU, and the far ends of its three serial ports. */
export interface Emulator {
  readonly process: ChildProcess;
  /** Rejects when QEMU ends, for whatever reason. */
  readonly ended: Promise<never>;
  readonly console: Socket;
  readonly modem: Socket;
  readonly requests: Socket;
}

async function listen(): Promise<{ option: string[]; socket: Promise<Socket> }> {
  const server = createServer({ noDelay: true }).unref();
  await once(server.listen(0, LOOPBACK), "listening");
  const { port } = server.address() as AddressInfo;
  const socket = once(server, "connection").then(([connection]: Socket[]) => {
    server.close();
    return connection.on("error", () => connection.destroy());
  });
  return { option: ["-serial", `tcp:${LOOPBACK}:${port},nodelay=on`], socket };
}

export async function startEmulator(image: string, moreArguments: readonly string[]): Promise<Emulator> {
  const ports = [await listen(), await listen(), await listen()];
  const machine = ["-machine", "netduinoplus2", "-display", "none", "-monitor", "none", "-semihosting"];
  const args = [...machine, "-kernel", image, ...ports.flatMap(({ option }) => option), ...moreArguments];
  const child = spawn("qemu-system-arm", args, { stdio: ["ignore", "inherit", "inherit"] });
  const ended = once(child, "close").then(([status, signal]) => {
    throw new Error(`QEMU ended with ${signal ?? `status ${status}`}`);
  });

  // The firmware would wait for its host for ever.
  const kill = (): void => void child.kill("SIGKILL");
  process.on("exit", kill);
  child.on("close", () => process.off("exit", kill));

  const [console, modem, requests] = await Promise.race([
    ended,
    Promise.all(ports.map(({ socket }) => socket)),
  ]);
  return { process: child, ended, console, modem, requests };
}
