import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { build, run } from "../../build/src/index.js";
import { folderWith } from "../../build/test/harness.js";
import { startServers } from "../../netsocket/test/servers.js";
import { EspModel } from "../src/sim/index.js";
import { dnsPorts, HOME, serve } from "./rig.js";

/** QEMU serves its USART a byte at a time, which is slow on a busy computer. */
const LIMIT_MS = 900_000;

async function wire(model, socket) {
  const buffer = new Uint8Array(4096);
  socket.setNoDelay().on("data", (bytes) => model.write(bytes));
  for (let count = await model.read(buffer); count > 0; count = await model.read(buffer)) {
    socket.write(buffer.slice(0, count));
  }
}

test(
  "firmware in QEMU joins, resolves a name and echoes 100 kB, with the model on USART2",
  async () => {
    const entry = fileURLToPath(new URL("apps/echo.ts", import.meta.url));
    const app = await build({ entry, target: "qemu-stm32f405", out: folderWith() });
    const servers = await startServers();
    onTestFinished(servers.stop);
    const model = new EspModel({
      accessPoints: [HOME],
      ports: dnsPorts(servers).set(7, servers.rig.ports.echo),
    });
    const stopper = new AbortController();
    onTestFinished(() => {
      stopper.abort();
      model.close();
    });
    const { host, port } = await serve((socket) => wire(model, socket));

    let output = "";
    const stdout = new Writable({
      write(chunk, _encoding, done) {
        output += chunk;
        done();
      },
    });
    const emulatorArguments = ["-serial", `tcp:${host}:${port},nodelay=on`];
    const status = await run(app, { stdout, emulatorArguments, signal: stopper.signal });

    expect(output.trim().split("\n")).toEqual([
      "joined as 127.0.0.1, at -45 dBm",
      `echo.test is ${servers.address}`,
      "100000 bytes came back, 0 wrong",
    ]);
    expect(status).toBe(0);
    expect(model.violations).toEqual([]);
  },
  LIMIT_MS,
);
