// A network namespace with nothing but a tap device, in which Linux, dnsmasq and inetd are the peers.
import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { onlyIf } from "../../../scripts/suite/conditions.js";

export const LINUX = { ipv4: "192.0.2.1", ipv6: "2001:db8::1", linkLocal: "fe80::ff:fe00:fe" };
export const PORTS = { echo: 7, discard: 9, chargen: 19, daytime: 13 };

const LIFETIME_S = 900;
const env = { PATH: `/usr/bin:/usr/sbin:${process.env.PATH}`, LC_ALL: "C" };
const isRoot = process.getuid?.() === 0;
const UNSHARE = ["--net", ...(isRoot ? [] : ["--map-root-user"])];
const MAKE_TAP = "ip tuntap add tap0 mode tap";

const hasNamespaces = spawnSync("unshare", [...UNSHARE, "sh", "-c", MAKE_TAP], { env }).status === 0;

export const WITH_NAMESPACES = onlyIf(
  hasNamespaces,
  "the privilege to make a network namespace with a tap device",
);

export async function until(what, isTrue) {
  for (let tries = 0; !(await isTrue()); tries++) {
    if (tries > 4000) throw new Error(`gave up waiting for ${what}`);
    await setTimeout(25);
  }
}

const SET_UP = [
  MAKE_TAP,
  "echo 0 > /proc/sys/net/ipv6/conf/tap0/accept_dad",
  "echo 1 > /proc/sys/net/ipv6/conf/all/forwarding",
  "ip link set lo up",
  "ip link set tap0 address 02:00:00:00:00:fe addrgenmode none up",
  `ip address add ${LINUX.ipv4}/24 dev tap0`,
  `ip address add ${LINUX.ipv6}/64 dev tap0 nodad`,
  `ip address add ${LINUX.linkLocal}/64 dev tap0 nodad`,
  "echo ready",
  "exec cat",
];

const DNSMASQ = [
  ...["--no-daemon", "--conf-file=/dev/null", "--no-resolv", "--no-hosts", "--leasefile-ro", "--no-ping"],
  ...["--dhcp-range=192.0.2.50,192.0.2.99,2m", "--dhcp-option=option:T1,4", "--dhcp-authoritative"],
  ...["--dhcp-range=2001:db8::,ra-only", `--dhcp-option=option6:dns-server,[${LINUX.ipv6}]`],
  ...["--local=/test/", "--local-ttl=60", "--address=/known.test/192.0.2.200"],
  ...[`--host-record=echo.test,stranger.test,${LINUX.ipv4}`, `--host-record=echo6.test,${LINUX.ipv6}`],
];

export async function makeNamespace() {
  const folder = mkdtempSync(join(tmpdir(), "solder-namespace-"));
  const holder = spawn("unshare", [...UNSHARE, "sh", "-ec", SET_UP.join("\n")], {
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const hasFailed = once(holder, "close").then(() => true);
  if ((await Promise.race([once(holder.stdout, "data"), hasFailed])) === true)
    throw new Error("the namespace was not made");
  const enter = [`--target=${holder.pid}`, "--net", ...(isRoot ? [] : ["--user", "--preserve-credentials"])];
  const children = [];

  /** Starts a program in it, which is stopped with it. Its standard error gathers in `log`. */
  function start(...command) {
    const child = spawn("nsenter", [...enter, "timeout", `${LIFETIME_S}`, ...command], {
      env,
      cwd: folder,
      detached: true,
    });
    Object.assign(child, { log: "", ended: once(child, "close") });
    child.stderr.on("data", (text) => {
      child.log += text;
    });
    children.push(child);
    return child;
  }

  /** Runs a program in it, and gives its output. */
  async function run(...command) {
    return (
      await promisify(execFile)("nsenter", [...enter, ...command], { env, cwd: folder, timeout: 240_000 })
    ).stdout;
  }

  async function startDnsmasq() {
    const dnsmasq = start("dnsmasq", ...DNSMASQ);
    await until("dnsmasq", () => dnsmasq.log.includes("cleared cache"));
    return dnsmasq;
  }

  async function startInetd() {
    const lines = [
      [LINUX.ipv4, 4],
      ["*", "6only"],
    ].flatMap(([address, family]) => [
      ...["echo", "discard"].map((name) => `${address}:${name} dgram udp${family} wait root internal\n`),
      ...Object.keys(PORTS).map((name) => `${address}:${name} stream tcp${family} nowait root internal\n`),
    ]);
    writeFileSync(join(folder, "inetd.conf"), lines.join(""));
    mkdirSync(join(folder, "none"));
    start(
      "inetutils-inetd",
      "--debug",
      "--pidfile=inetd.pid",
      "--rate=1000000",
      "./inetd.conf",
      "./none",
    ).stdout.resume();
    await until(
      "inetd",
      async () => (await run("ss", "-Hltn", "sport", "=", ":13")).trim().split("\n").length === 2,
    );
  }

  async function stop() {
    for (const child of children)
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    holder.stdin.end();
    await Promise.all([hasFailed, ...children.map(({ ended }) => ended)]);
    rmSync(folder, { recursive: true });
  }

  return { folder, start, run, startDnsmasq, startInetd, stop };
}

const ECHO_CLIENT = `
import { randomBytes } from "node:crypto";
import { connect } from "node:net";
const sent = randomBytes(1 << 20);
const chunks = [];
for await (const chunk of connect(7, process.argv[1]).end(sent)) chunks.push(chunk);
console.log(Buffer.concat(chunks).equals(sent) ? "same" : "different");`;

/** Has Linux send 1 MB to that host's port 7, and gives "same" if all of it comes back. */
export async function echoMegabyte(namespace, address) {
  return (await namespace.run(process.execPath, "--input-type=module", "-e", ECHO_CLIENT, address)).trim();
}
