import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { Resolver } from "node:dns/promises";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

/** A port of 127.0.0.1 that was just free for both TCP and UDP. It is below those that the system hands out. */
export async function freePort() {
  for (;;) {
    const port = randomInt(10_000, 32_768);
    const tcp = createServer().listen(port, "127.0.0.1");
    const udp = createSocket("udp4").bind(port, "127.0.0.1");
    const outcomes = await Promise.allSettled([once(tcp, "listening"), once(udp, "listening")]);
    const isFree = outcomes.every(({ status }) => status === "fulfilled");
    await Promise.all([once(udp.close(), "close"), once(tcp.close(), "close")]);
    if (isFree) return port;
  }
}

/** Serves the zone "test." with these lines, on loopback. Its denials may be cached for 30 s. */
export async function startNsd(lines) {
  const folder = mkdtempSync(join(tmpdir(), "solder-nsd-"));
  const port = await freePort();
  const head = ["$ORIGIN test.", "$TTL 60", "@ SOA ns root 1 60 60 60 30", "@ NS ns", "ns A 127.0.0.1"];
  writeFileSync(join(folder, "zone"), `${[...head, ...lines].join("\n")}\n`);
  const settings = [
    ...[
      "server:",
      `ip-address: 127.0.0.1@${port}`,
      `zonesdir: "${folder}"`,
      `xfrdir: "${folder}"`,
      "rrl-ratelimit: 0",
    ],
    ...["username", "database", "pidfile", "xfrdfile", "zonelistfile"].map((name) => `${name}: ""`),
    ...["remote-control:", "control-enable: no", "zone:", "name: test", "zonefile: zone"],
  ];
  writeFileSync(join(folder, "nsd.conf"), settings.join("\n"));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn("nsd", ["-d", "-c", join(folder, "nsd.conf")], {
    env,
    stdio: "ignore",
    timeout: 1_800_000,
  });
  const ended = once(child, "close");
  const server = `127.0.0.1:${port}`;
  const probe = new Resolver({ timeout: 200, tries: 1 });
  probe.setServers([server]);
  while (!(await probe.resolve4("ns.test").catch(() => false))) {
    if (child.exitCode !== null || child.killed) throw new Error(`nsd did not start from ${folder}`);
    await Promise.race([setTimeout(50), ended]);
  }
  async function stop() {
    child.kill();
    await ended;
    rmSync(folder, { recursive: true });
  }
  return { server, port, stop };
}
