import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { build, run } from "../../build/dist/index.js";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const OWN = [0x52, 0x54, 0, 0x12, 0x34, 0x56];
const out = mkdtempSync(join(tmpdir(), "solder-"));
let app = {};

beforeAll(async () => {
  app = await build({ entry: path("firmware/reflector.ts"), target: "mps2-an386", out });
}, 300_000);
afterAll(() => rmSync(out, { recursive: true }));

/** Starts the reflector, and returns a function that waits for its console to match. */
function start(options) {
  const stopper = new AbortController();
  let text = "";
  const stdout = new PassThrough().on("data", (chunk) => {
    text += chunk;
  });
  const ended = run(app, { ...options, stdout, signal: stopper.signal }).catch(() => {});
  onTestFinished(async () => {
    stopper.abort();
    await ended;
  });
  return async (pattern) => {
    await vi.waitFor(() => expect(text).toMatch(pattern), { timeout: 30_000 });
    return text.match(pattern)[0];
  };
}

function frameTo(address, length) {
  const frame = Buffer.from(Array.from({ length }, (_, index) => index * 7 + length));
  frame.set(address);
  return frame;
}

test("the LAN9118 passes, pads and filters frames, and follows the link", async () => {
  const peer = createSocket("udp4").bind(0, "127.0.0.1");
  onTestFinished(() => void peer.close());
  await once(peer, "listening");
  const probe = createSocket("udp4").bind(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  probe.close();
  const monitorPath = join(out, "monitor");
  const printed = start({
    network: { backend: `socket,udp=127.0.0.1:${peer.address().port},localaddr=127.0.0.1:${port}` },
    emulatorArguments: ["-monitor", `unix:${monitorPath},server=on,wait=off`],
  });
  async function reflect(...frames) {
    for (const frame of frames) peer.send(frame, port, "127.0.0.1");
    return (await once(peer, "message"))[0];
  }
  await printed(/up/);
  for (let length = 60; length <= 1514; length++) {
    expect((await reflect(frameTo(OWN, length))).equals(frameTo(OWN, length)), `${length} bytes`).toBe(true);
  }
  expect(await reflect(frameTo(OWN, 17))).toEqual(Buffer.concat([frameTo(OWN, 17)], 60));
  const unwanted = [frameTo([2, 0, 0, 0, 0, 9], 64), frameTo([1, 0, 0x5e, 0, 0, 1], 64), frameTo(OWN, 1515)];
  for (const address of [Array(6).fill(0xff), [1, 0, 0x5e, 0, 0, 0xfb]]) {
    expect(await reflect(...unwanted, frameTo(address, 99))).toEqual(frameTo(address, 99));
  }

  const monitor = connect(monitorPath).on("error", () => {});
  onTestFinished(() => void monitor.destroy());
  monitor.write("set_link lan9118.0 off\n");
  await printed(/down/);
  monitor.write("set_link lan9118.0 on\n");
  await printed(/down\s+up/);
  expect(await reflect(frameTo(OWN, 70))).toEqual(frameTo(OWN, 70));
});

test("each run has a link to the user network, and random bytes of its own", async () => {
  const [first, second] = await Promise.all(
    [start({}), start({})].map((printed) => printed(/random .*\s+up/)),
  );
  expect(first).not.toBe(second);
});
