// Usage: npm run bench, in this package's folder, after a build.
// Times TCP beside node:net, and looks for leaks. Fails where a figure misses its goal.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { connect, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { HostLink } from "@solder-os/targets-node";
import { NetworkInterface, SocketAddress, TcpSocket, UdpSocket } from "../dist/index.js";

const BLOCK = Buffer.alloc(65_536, "solder");
const BLOCKS = 4096;
const TOTAL = BLOCK.length * BLOCKS;

async function writeBlocks(socket) {
  for (let count = 0; count < BLOCKS; count++) {
    if (!socket.write(BLOCK)) await once(socket, "drain");
  }
}

/** The other end, in a process of its own: one port sends, and one takes all and then closes. */
async function serve() {
  const source = createServer((socket) => writeBlocks(socket).then(() => socket.end()));
  const sink = createServer((socket) => socket.on("error", () => {}).resume());
  await Promise.all([source, sink].map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  process.send({ source: source.address().port, sink: sink.address().port });
  process.on("disconnect", () => process.exit());
}

function report(line, isMet) {
  console.log(line);
  if (!isMet) process.exitCode = 1;
}

/** The two take turns, and each keeps its best of nine. */
async function compare(name, ...contenders) {
  const best = [0, 0];
  for (let round = 0; round < 9; round++) {
    for (const [index, run] of contenders.entries()) {
      const startMs = performance.now();
      await run();
      best[index] = Math.max(best[index], TOTAL / 1000 / (performance.now() - startMs));
    }
  }
  const ratio = best[0] / best[1];
  report(
    `${name}: ${best[0].toFixed(0)} MB/s against ${best[1].toFixed(0)}, ${ratio.toFixed(2)} (goal 0.8)`,
    ratio >= 0.8,
  );
}

async function holdings() {
  await setTimeout(500);
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return { kilobytes: (heapUsed + external) / 1000, files: readdirSync("/dev/fd").length };
}

/** A first run of the work lets the compiled code and the pools settle. */
async function checkLeaks(name, count, work) {
  await work(Math.min(count, 5000));
  const before = await holdings();
  await work(count);
  const after = await holdings();
  const [kilobytes, files] = [after.kilobytes - before.kilobytes, after.files - before.files];
  report(
    `${name}: ${kilobytes.toFixed(0)} kB and ${files} descriptors are left`,
    kilobytes < 500 && files <= 0,
  );
}

async function measure() {
  const child = fork(fileURLToPath(import.meta.url), ["serve"]);
  const [ports] = await once(child, "message");
  const network = new NetworkInterface(new HostLink());
  await network.connect();
  const buffer = new Uint8Array(BLOCK.length);
  async function open(port) {
    const socket = new TcpSocket(network);
    await socket.connect(new SocketAddress("127.0.0.1", port));
    return socket;
  }

  async function receive() {
    const socket = await open(ports.source);
    while ((await socket.receive(buffer)) > 0);
    socket.close();
  }
  await compare("receiving", receive, () =>
    once(
      connect(ports.source, "127.0.0.1").on("data", () => {}),
      "end",
    ),
  );

  async function send() {
    const socket = await open(ports.sink);
    for (let count = 0; count < BLOCKS; count++) await socket.send(BLOCK);
    socket.shutdown();
    await socket.receive(buffer);
    socket.close();
  }
  async function sendWithNode() {
    const socket = connect(ports.sink, "127.0.0.1");
    await writeBlocks(socket);
    await once(socket.end().resume(), "end");
  }
  await compare("sending", send, sendWithNode);

  await checkLeaks("1,000 connections at once", 1000, async (count) => {
    for (const socket of await Promise.all(Array.from({ length: count }, () => open(ports.sink))))
      socket.close();
  });
  await checkLeaks("100,000 opens, binds and closes", 100_000, async (count) => {
    for (let index = 0; index < count; index++) {
      const socket = index % 2 === 0 ? new UdpSocket(network) : new TcpSocket(network);
      await socket.bind(new SocketAddress("127.0.0.1"));
      socket.close();
    }
  });
  child.disconnect();
}

await (process.argv[2] === "serve" ? serve() : measure());
