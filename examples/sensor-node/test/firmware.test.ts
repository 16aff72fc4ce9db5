// @needs gdb
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type App, build } from "@solder-os/build";
import { encodeMessage, encodeUri } from "@solder-os/ndef";
import { afterAll, beforeAll, expect, onTestFailed, onTestFinished, test } from "vitest";
import { EmulatedNode } from "../qemu/emulated-node.js";
import { GREENHOUSE } from "../sim/devices.js";
import { Servers } from "../sim/servers.js";
import { afterPowerCut, firstDay, minutes, wifiMessage } from "../sim/story.js";
import { STORAGE } from "../src/settings.js";
import { gdbArguments, measureMemory } from "./memory.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));
const out = mkdtempSync(join(tmpdir(), "sensor-node-"));
const provisioning = wifiMessage(GREENHOUSE.ssid, GREENHOUSE.password);
const narrate = () => {};
let app: App;

beforeAll(async () => {
  app = await build({ entry, target: "qemu-sensor-node", out });
});
afterAll(() => rmSync(out, { recursive: true }));

/** `heard` has the lines of the node, the name server and the collector. */
async function createNode(emulatorArguments = []) {
  const heard = { node: [], dns: [], server: [] };
  const servers = new Servers((who, text) => heard[who].push(text));
  await servers.listen();
  onTestFinished(() => servers.close());
  onTestFailed(() => console.log(heard.node.slice(-10).join("\n")));
  const onLine = (line) => heard.node.push(line);
  return { node: new EmulatedNode({ image: app.file, servers, onLine, emulatorArguments }), servers, heard };
}

test("fits 256 KiB of flash with its store, and 64 KiB of RAM with its stack and heap", () => {
  const { flash, staticRam, stack, heap } = app.memory;
  expect(flash).toBeLessThanOrEqual(STORAGE.address);
  expect(STORAGE.address + STORAGE.size).toBeLessThanOrEqual(256 * 1024);
  expect(staticRam + stack + heap).toBeLessThanOrEqual(64 * 1024);
});

test("is given a network by a tap, and outlasts the loss of that, of its server and of its power", async () => {
  const { node, servers, heard } = await createNode();
  await node.powerFor(async (devices) => {
    await firstDay({ devices, servers, narrate });
    expect(Buffer.from(devices.tag.memory).includes(GREENHOUSE.password)).toBe(false);
    expect(devices.modem.violations).toEqual([]);
  });
  await node.powerFor((devices) => afterPowerCut({ devices, servers, narrate }));

  expect(heard.server).toEqual([
    "20 °C at minute 0",
    "20.5 °C at minute 5",
    "21 °C at minute 10",
    "21.5 °C at minute 15",
    "22 °C at minute 20",
    "22.5 °C at minute 25",
    "20 °C at minute 0",
    "20.5 °C at minute 5",
  ]);
  expect(heard.dns).toEqual(Array(2).fill("collector.test. is 127.0.0.1"));
  expect(heard.node.filter((line) => line.startsWith("Tap me"))).toHaveLength(1);
  expect(Buffer.from(node.flash.bytes).includes("wifi")).toBe(true);
  expect(Buffer.from(node.flash.bytes).includes(GREENHOUSE.password)).toBe(false);
});

test("says what is wrong with a tap, and takes the next", async () => {
  const { node, heard } = await createNode();
  await node.powerFor(async ({ phone }) => {
    const messages = [
      encodeMessage([encodeUri("https://example.com/")]),
      Uint8Array.of(0xd1, 1, 99),
      wifiMessage(GREENHOUSE.ssid, "wrong horse"),
      provisioning,
    ];
    for (const message of messages) {
      await minutes(0.5);
      await phone.write(message);
    }
    await minutes(0.5);
  });
  expect(heard.node.slice(1)).toEqual([
    expect.stringContaining("names no Wi-Fi network"),
    expect.stringMatching(/^Ignored a tap: NdefError/),
    'Saved the password of "Greenhouse"',
    expect.stringMatching(/^Keeping 1 for later: .*password/),
    'Saved the password of "Greenhouse"',
    'Reported over "Greenhouse"',
  ]);
});

test("takes a network that was written to its tag while it was off", async () => {
  const { node, heard } = await createNode();
  await node.powerFor(async ({ tag }) => {
    tag.memory.set([0, provisioning.length, ...provisioning]);
    await minutes(1);
  });
  expect(heard.server).toEqual(["20 °C at minute 0"]);
});

/** The server's outage is longer than the backlog lasts. */
async function troubledDay(devices, servers) {
  const hours = (count) => minutes(60 * count);
  await devices.phone.write(provisioning);
  await hours(2);
  devices.setWifi(false);
  await hours(1);
  devices.setWifi(true);
  await hours(2);
  servers.collector = "down";
  await hours(5);
  servers.collector = "stuck";
  await hours(1);
  servers.collector = "up";
  await hours(2);
  devices.resetModem();
  await hours(11);
}

const days = Number(process.env.SOLDER_DAYS ?? 2);
/** The days end with a few objects more or fewer. The smallest leak, in each report, is 2,304 bytes a day. */
const NOISE_BYTES = 400;

test(`holds no more of its heap after ${days} troubled days than after the first`, {
  timeout: days * 200_000,
}, async () => {
  const { node, servers, heard } = await createNode(gdbArguments(out));
  const measured = [];
  await node.powerFor(async (devices, machine) => {
    await minutes(1);
    for (let day = 0; day < days; day++) {
      await troubledDay(devices, servers);
      const measuring = measureMemory(app.file, out);
      machine.pauseFor(measuring);
      measured.push(await measuring);
    }
  });
  const live = measured.map(({ liveBytes }) => liveBytes);
  console.log(`Live bytes after each day: ${live.join(", ")}. Most stack: ${measured.at(-1).stackBytes}`);

  // Of a day's 288 readings, the outage of six hours costs those that the backlog of 48 cannot hold.
  expect(heard.server).toHaveLength(1 + days * (288 - 25));
  expect(live[0]).toBeGreaterThan(4096);
  expect(Math.max(...live) - live[0]).toBeLessThan(NOISE_BYTES);
});
