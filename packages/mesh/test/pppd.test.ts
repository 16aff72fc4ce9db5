// @needs iproute2 ping python
// Linux's pppd needs PPP in the kernel, and root. User-Mode Linux gives it both, in a process that has no other network.
import { spawn } from "node:child_process";
import { randomFillSync } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { standardClock } from "@solder-os/hal/standard";
import { Ppp, pppIpv6 } from "@solder-os/modem";
import { IcmpSocket, NetworkInterface } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { ipv6 } from "@solder-os/netstack/ipv6";
import { expect, onTestFinished, test } from "vitest";
import { streamOn } from "../../modem/test/cellular/rig.js";
import { borderRouter } from "../src/index.js";
import { SimulatedMesh } from "../src/sim/index.js";
import { keepRealTime, PREFIX } from "./rig.js";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const TOOLS = path("../../../.tools/pppd");
const [LINUX, FAR] = ["2001:db8::2", "2001:db8:1::3"];
const PATIENT = { timeout: 60_000 };

/** It sees this machine's files, and cannot change them. */
async function startLinux() {
  const folder = mkdtempSync(join(tmpdir(), "solder-uml-"));
  const machine = ["mem=96M", `uml_dir=${folder}`, "con=null", "con0=fd:0,fd:1", "ssl=null", "ssl0=fd:3"];
  const system = ["quiet", "ro", "rootfstype=hostfs", `init="${path("pppd-guest.py")}"`, `TOOLS="${TOOLS}"`];
  const child = spawn(join(TOOLS, "bin/linux.uml"), [...machine, ...system], {
    detached: true,
    stdio: ["pipe", "pipe", "ignore", "pipe"],
  });
  const ended = once(child, "close");
  child.stdin.on("error", () => undefined);
  onTestFinished(async () => {
    const limit = setTimeout(() => process.kill(-child.pid, "SIGKILL"), 5000);
    // An empty command turns it off.
    child.stdin.write('""\n');
    await ended;
    clearTimeout(limit);
    rmSync(folder, { recursive: true, force: true });
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function answer() {
    const others = [];
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith("=")) return JSON.parse(line.value.slice(1));
      others.push(line.value);
    }
    throw new Error(`Linux has ended:\n${others.join("\n")}`);
  }
  await answer();
  const run = (command) => {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    return answer();
  };
  return { line: child.stdio[3].on("error", () => undefined), run };
}

test("Linux and a node two hops into the mesh ping each other, through pppd", {
  timeout: 180_000,
}, async (context) => {
  context.skip(
    !existsSync(TOOLS),
    "on Debian for x86-64, run: sh scripts/setup/unpack.sh .tools/pppd ppp user-mode-linux",
  );
  const linux = await startLinux();
  const port = new Ppp(streamOn(linux.line), { ipv6: pppIpv6, restartMs: 1000 });
  const stack = new IpStack({ clock: standardClock, random: randomFillSync, ipv6 });
  const ppp = new NetworkInterface(stack.addPointToPoint(port));
  const network = new SimulatedMesh({ range: 15 });
  const stopTime = keepRealTime(network);
  onTestFinished(() => {
    stopTime();
    for (const each of [ppp, port, ...network.nodes.map(({ mesh }) => mesh)]) each.close();
  });
  await ppp.connect(PATIENT);
  await expect.poll(() => ppp.settings.ipv6Addresses, PATIENT).toEqual(["fe80::1%ppp0"]);
  const root = network.addNode({ stack, role: borderRouter({ prefix: PREFIX, backbone: ppp }) }).mesh;
  network.addNode({ x: 10 });
  const far = network.addNode({ x: 20 }).mesh;
  await Promise.all(network.nodes.map(({ mesh }) => mesh.connect(PATIENT)));
  expect(await linux.run(`ip address add ${LINUX} dev ppp0 && ip route add ${PREFIX} dev ppp0`)).toBe("");

  const ping = (args) => linux.run(`ping -n -c 1 -w 30 -i 2 ${args}`);
  expect(await ping("fe80::1%ppp0")).toContain("64 bytes from fe80::1");
  expect(await ping(`-s 1232 ${FAR}`)).toContain(`1240 bytes from ${FAR}`);
  expect(await ping(`-t 2 ${FAR}`)).toMatch(/From 2001:db8:1::2 .*Time exceeded/);
  expect(await ping(`-s 1300 ${FAR}`)).toContain("Packet too big: mtu=1280");
  for (const mesh of [root, far]) {
    using socket = new IcmpSocket(mesh);
    await expect(socket.ping(LINUX, { length: 500, ...PATIENT })).resolves.toBeGreaterThan(0);
  }
  expect([port.statistics.badChecksums, port.statistics.malformed]).toEqual([0, 0]);
});
