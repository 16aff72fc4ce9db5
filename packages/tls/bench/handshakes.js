// Prints the figures of docs/performance.md: handshakes with Node's server, and sending beside the same library called from C.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { build, run } from "../../build/dist/index.js";
import { Servers, startPeers } from "../test/servers.js";

const CASES = [
  ["ECDSA P-256", { service: "echo" }],
  ["The same, with a client certificate", { service: "guarded", hasIdentity: true }],
  ["RSA-4096, P-384 and RSA-2048", { service: "rsa" }],
  ["Resumed", { service: "echo", resumes: true }],
  ["A pre-shared key", { service: "shared" }],
];

const folder = mkdtempSync(join(tmpdir(), "solder-tls-bench-"));
const servers = new Servers("127.0.0.1");
const peers = await startPeers(servers, folder);
// The peer's C uses the package's, and so must find it among its dependencies.
cpSync(fileURLToPath(new URL(".", import.meta.url)), folder, { recursive: true });
mkdirSync(join(folder, "node_modules/@solder-os"), { recursive: true });
symlinkSync(fileURLToPath(new URL("..", import.meta.url)), join(folder, "node_modules/@solder-os/tls"));
const app = await build({
  entry: join(folder, "firmware.js"),
  target: "mps2-an386",
  out: join(folder, "out"),
  onWarning() {},
});

/** QEMU runs this for each connection that the board makes to that port. */
const forward = (port, hostPort) =>
  `guestfwd=tcp:10.0.2.100:${port}-cmd:node -e "process.stdin.pipe(net.connect({port:${hostPort},,host:'127.0.0.1',,noDelay:true})).pipe(process.stdout)"`;

async function measure(choices) {
  const control = await servers.listen(
    createServer((socket) => socket.end(JSON.stringify({ ...peers, ...choices }))),
  );
  const backend = [
    "user,restrict=on",
    forward(1000, control),
    forward(443, peers.ports[choices.service]),
  ].join();
  const stdout = new PassThrough();
  const stopper = new AbortController();
  let text = "";
  stdout.on("data", (part) => {
    text += part;
    if (text.includes("\n")) stopper.abort();
  });
  const options = {
    stdout,
    signal: stopper.signal,
    network: { backend },
    emulatorArguments: ["-icount", "shift=0"],
  };
  await run(app, options).catch((error) => {
    if (!stopper.signal.aborted) throw error;
  });
  return JSON.parse(text);
}

const millions = (microseconds) => Number((microseconds / 1000).toFixed(1));
const rows = [];
for (const version of ["1.3", "1.2"]) {
  for (const [handshake, choices] of CASES) {
    const { busyUs, longestUs, peakBytes, bytes, sent, oursUs, theirsUs } = await measure({
      ...choices,
      version,
    });
    const perByte = (microseconds) => Math.round((microseconds * 1000) / sent);
    rows.push({
      version,
      handshake,
      millions: millions(busyUs),
      stall: millions(longestUs),
      peakBytes,
      bytes,
      ours: perByte(oursUs),
      c: perByte(theirsUs),
      ratio: (oursUs / theirsUs).toFixed(2),
    });
  }
}
console.table(rows);
servers.stop();
rmSync(folder, { recursive: true });
