// Real servers on loopback: inetd's own services, stunnel in front of them, and NSD.
import { execFileSync, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { freePort, startNsd } from "../../dns/test/nsd.js";

const STANDARD_PORTS = { echo: 7, discard: 9, chargen: 19, daytime: 13 };

async function freePorts(names) {
  const ports = new Set();
  while (ports.size < names.length) ports.add(await freePort());
  return Object.fromEntries([...ports].map((port, index) => [names[index], port]));
}

/** Resolves with a function that stops it and its children, once it takes connections. */
async function launch([program, ...args], cwd, host, port) {
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(program, args, { cwd, env, stdio: "ignore", detached: true, timeout: 1_800_000 });
  const ended = once(child, "close");
  for (let isUp = false; !isUp; ) {
    if (child.exitCode !== null || child.killed)
      throw new Error(`${program} ${args.join(" ")} did not start in ${cwd}`);
    await Promise.race([setTimeout(50), ended]);
    const probe = connect(port, host);
    isUp = await once(probe, "connect").then(
      () => true,
      () => false,
    );
    probe.destroy();
  }
  return () => {
    process.kill(-child.pid, "SIGKILL");
    return ended;
  };
}

/**
 * inetd takes its own services' ports from /etc/services. So root gives it a loopback address to itself, and anyone
 * else a namespace in which that file lists other ports.
 */
async function startInetd(folder) {
  const isRoot = process.getuid() === 0;
  const address = isRoot ? `127.${randomInt(1, 255)}.${randomInt(256)}.${randomInt(1, 255)}` : "127.0.0.1";
  const ports = isRoot ? STANDARD_PORTS : await freePorts(Object.keys(STANDARD_PORTS));
  const lines = [
    ...["echo", "discard"].map((name) => `${address}:${name} dgram udp4 wait root internal\n`),
    ...Object.keys(ports).map((name) => `${address}:${name} stream tcp4 nowait root internal\n`),
  ];
  writeFileSync(join(folder, "inetd.conf"), lines.join(""));
  const services = Object.entries(ports).map(([name, port]) => `${name} ${port}/tcp\n${name} ${port}/udp\n`);
  writeFileSync(join(folder, "services"), services.join(""));
  mkdirSync(join(folder, "none"));
  const inetd = [
    "inetutils-inetd",
    "--debug",
    "--pidfile=inetd.pid",
    "--rate=1000000",
    "./inetd.conf",
    "./none",
  ];
  const script = 'mount --bind services /etc/services && exec "$@"';
  const command = isRoot
    ? inetd
    : ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh", ...inetd];
  return { address, ports, stop: await launch(command, folder, address, ports.daytime) };
}

/** Writes NAME.key and NAME.pem, signed by the authority unless it is that. */
function certify(folder, name, ...extensions) {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", `${name}.key`];
  const signer = name === "authority" ? [] : ["-CA", "authority.pem", "-CAkey", "authority.key"];
  const more = extensions.flatMap((extension) => ["-addext", extension]);
  const args = [
    "req",
    "-x509",
    ...key,
    ...signer,
    ...more,
    "-subj",
    `/CN=${name}`,
    "-days",
    "2",
    "-out",
    `${name}.pem`,
  ];
  execFileSync("openssl", args, { cwd: folder, stdio: "ignore" });
  const read = (suffix) => readFileSync(join(folder, name + suffix), "utf8");
  return { certificate: read(".pem"), key: read(".key") };
}

/** "guarded" is an echo that asks for a client's certificate. */
async function startStunnel(folder, { address, ports }) {
  const tlsPorts = await freePorts(["echo", "discard", "guarded", "daytime"]);
  const sections = Object.entries(tlsPorts).flatMap(([name, port]) => [
    ...[`[${name}]`, `accept = ${address}:${port}`, `connect = ${address}:${ports[name] ?? ports.echo}`],
    ...(name === "guarded" ? ["CAfile = authority.pem", "verifyChain = yes"] : []),
  ]);
  const head = ["foreground = quiet", "syslog = no", "cert = server.pem", "key = server.key"];
  writeFileSync(join(folder, "stunnel.conf"), [...head, ...sections].join("\n"));
  return { tlsPorts, stop: await launch(["stunnel", "stunnel.conf"], folder, address, tlsPorts.daytime) };
}

/** Gives `rig`, which is a `SocketRig` but for its `network`, and the DNS server that knows its names. */
export async function startServers(moreZoneLines = []) {
  const folder = mkdtempSync(join(tmpdir(), "solder-servers-"));
  const authority = certify(folder, "authority");
  certify(folder, "server", "subjectAltName=DNS:echo.test", "basicConstraints=CA:FALSE");
  const client = certify(folder, "client", "basicConstraints=CA:FALSE");
  const inetd = await startInetd(folder);
  const stunnel = await startStunnel(folder, inetd);
  const { address } = inetd;
  const nsd = await startNsd([
    `echo A ${address}`,
    "stranger CNAME echo",
    "*.known A 192.0.2.1",
    ...moreZoneLines,
  ]);
  const rig = {
    host: "echo.test",
    ports: inetd.ports,
    tlsPorts: stunnel.tlsPorts,
    rootCertificates: authority.certificate,
    strangerHost: "stranger.test",
    knownHosts: [..."abcdef"].map((name) => `${name}.known.test`),
    missingHosts: [..."abc"].map((name) => `${name}.missing.test`),
    freePort: await freePort(),
    slackMs: 20_000,
  };
  async function stop() {
    await Promise.all([nsd, stunnel, inetd].map((server) => server.stop()));
    rmSync(folder, { recursive: true });
  }
  return { rig, address, client, dnsServer: nsd.server, stop };
}
