import * as suites from "@solder-os/hal/conformance";
import { collectResults } from "@solder-os/testing";
import { describe, expect, test } from "vitest";
import { Machine, modelRig } from "../src/index.js";
import { referenceBoard } from "./reference-board.js";

const createModel = () => new Machine({ pins: [..."ABCDEF"], interruptCount: 1, clockHz: () => 1e6 });
const spiPins = { sclk: "A", mosi: "B", miso: "C" };

// Each row has a suite, its argument, a member of the board, and a fault to give that port.
const rows = [
  [
    "clock",
    undefined,
    "clock",
    (port) => ({
      createAlarm: (ring) => ({ ...port, set: (us) => port.createAlarm(ring).set(us), cancel() {} }),
    }),
  ],
  [
    "dispatcher",
    undefined,
    "dispatcher",
    () => ({ createTask: (run) => ({ post: () => Boolean(run()), cancel() {} }) }),
  ],
  ["gpio", "A", "pin", (port) => ({ configureOutput: (level) => port.configureOutput(level, "push-pull") })],
  ["pinInterrupt", "A", "pinInterrupt", (port) => ({ watch: () => port.watch(true, true) })],
  [
    "serial",
    { tx: "A", rx: "B", cts: "C" },
    "serial",
    (port) => ({ readByte: () => Math.max(-11, port.readByte()) }),
  ],
  [
    "i2c",
    { scl: "A", sda: "B" },
    "i2c",
    (port) => ({
      transfer: (address, tx, rx) => port.transfer(address, tx, []) || port.transfer(address, [], rx),
    }),
  ],
  // Two faults that Mbed had: a fill word of one byte, and wide frames cut to a byte.
  [
    "spi",
    spiPins,
    "spi",
    (port) => ({ transfer: (tx, rx, fill) => port.transfer(tx, rx, fill > 0x100 ? fill & 0xff : fill) }),
  ],
  [
    "spi",
    spiPins,
    "spi",
    (port) => ({
      transfer: (tx, rx, fill) =>
        port.transfer(
          tx.map((frame) => frame & 0xff),
          rx,
          fill,
        ),
    }),
  ],
  [
    "spiSlave",
    { ...spiPins, ssel: "D" },
    "spiSlave",
    (port) => ({ startTransfer: (tx, rx) => port.startTransfer(tx, rx, 0) }),
  ],
  [
    "qspi",
    { sclk: "A", ssel: "B", io0: "C", io1: "D", io2: "E", io3: "F" },
    "qspi",
    (port) => ({ read: (command, ...rest) => port.read({ ...command, dummyCycles: 7 }, ...rest) }),
  ],
  ["analogIn", "A", "analogIn", (port) => ({ read: () => port.read() >> 4 })],
  ["pwm", "A", "pwm", (port) => ({ set: (periodUs, pulseUs) => port.set(periodUs + 2, pulseUs + 2) })],
  ["watchdog", undefined, "watchdog", () => ({ kick() {} })],
  ["rtc", undefined, "rtc", (port) => ({ read: () => port.read() | 0 })],
  ["random", undefined, "random", () => ({ fill: (buffer) => buffer.fill(4).length })],
  ["flash", undefined, "flash", (port) => ({ erase: (address) => port.erase(address & ~255) })],
  ["power", undefined, "power", () => ({ canDeepSleep: () => true })],
  ["trace", undefined, "trace", (port) => ({ write: (number, bytes) => port.write(number, [...bytes, 0]) })],
  [
    "crc",
    undefined,
    "crc",
    (port) => ({ update: (bytes) => port.update(bytes.subarray(0, bytes.length & ~3)) }),
  ],
  ["ticker", "ticker", "ticker", () => ({ cancelAlarm() {} })],
  ["ticker", "lowPowerTicker", "lowPowerTicker", () => ({ frequencyHz: 16_384 })],
];

describe.each(rows)("the %s suite (%#)", (name, argument, member, fault) => {
  function resultsWith(change) {
    const rig = modelRig(createModel, (_bus, _processor, machine) => {
      const board = referenceBoard(machine);
      const original = board[member];
      const changed = (port) => ({ ...port, ...change(port) });
      return {
        ...board,
        [member]:
          typeof original === "function" ? (...args) => changed(original(...args)) : changed(original),
      };
    });
    return collectResults(() => new Map(Object.entries(suites)).get(`${name}Suite`)(rig, argument));
  }

  test("passes a right port, and skips nothing", async () => {
    const results = await resultsWith(() => ({}));
    expect(results).not.toEqual([]);
    expect(results.filter(({ outcome }) => outcome !== "passed")).toEqual([]);
  });

  test("fails a faulty one", async () => {
    const failures = (await resultsWith(fault)).filter(({ outcome }) => outcome === "failed");
    expect(failures[0].message).toMatch(/expected|contention/);
  });
});
