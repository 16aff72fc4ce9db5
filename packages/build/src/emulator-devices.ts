import { randomBytes } from "node:crypto";
import { BuildError } from "./error.js";
import type { CortexMTarget } from "./targets/target.js";

/** A port of 127.0.0.1 that leads to one of the board's. */
export interface PortForward {
  readonly protocol: "tcp" | "udp";
  readonly hostPort: number;
  readonly boardPort: number;
}

/** By default an emulated board has QEMU's user network, which gives it an address and reaches nothing. */
export interface EmulatedNetwork {
  readonly forwards?: readonly PortForward[];
  /** Lets the board reach whatever this computer can. */
  readonly unrestricted?: boolean;
  /** Replaces the user network, and the two options above. As QEMU's `-netdev` takes it, but with no `id`. */
  readonly backend?: string;
}

const SEED_LENGTH = 32;
const SEED_MARK = "SEED";

function userNetwork({ forwards = [], unrestricted }: EmulatedNetwork): string {
  const rules = forwards.map(({ protocol, hostPort, boardPort }) => {
    const rule = `${protocol}:127.0.0.1:${hostPort}-:${boardPort}`;
    const arePorts = [hostPort, boardPort].every(
      (port) => Number.isInteger(port) && port >= 1 && port <= 0xffff,
    );
    if (arePorts && (protocol === "tcp" || protocol === "udp")) return `hostfwd=${rule}`;
    throw new BuildError(
      "CANNOT_RUN",
      `a forward needs tcp or udp, and ports from 1 to 65535, but got ${JSON.stringify(rule)}`,
    );
  });
  return ["user", `restrict=${unrestricted === true ? "off" : "on"}`, ...rules].join(",");
}

export function networkArguments({ name, emulator }: CortexMTarget, network?: EmulatedNetwork): string[] {
  if (emulator?.nic !== undefined)
    return ["-nic", `${network?.backend ?? userNetwork(network ?? {})},model=${emulator.nic}`];
  if (network === undefined) return ["-nic", "none"];
  throw new BuildError("CANNOT_RUN", `${name} has no network interface in QEMU`);
}

/** Loads fresh random bytes, and a mark after them, for a board that has no source of its own. */
export function seedArguments({ emulator }: CortexMTarget): string[] {
  if (emulator?.seedAddress === undefined) return [];
  const seed = Buffer.concat([randomBytes(SEED_LENGTH), Buffer.from(SEED_MARK)]);
  const devices: string[] = [];
  for (let at = 0; at < seed.length; at += 4) {
    devices.push(
      "-device",
      `loader,addr=${emulator.seedAddress + at},data=${seed.readUInt32LE(at)},data-len=4`,
    );
  }
  return devices;
}
