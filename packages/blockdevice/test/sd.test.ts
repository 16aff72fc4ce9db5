import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockDeviceError, SdBlockDevice } from "../src/index.js";
import { crc7, crc16 } from "../src/sd/crc.js";
import { sizeOf } from "../src/sd/start.js";
import { SdCardModel } from "../src/sim/index.js";
import { commandCheck, dataCheck } from "../src/sim/sd-registers.js";
import { counting, onWires, readBack } from "./boards.js";

const benchOf = (options = {}) =>
  onWires((machine, pins) => new SdCardModel(machine, pins, { size: 2 ** 32, ...options }));
const open = (bench) => new SdBlockDevice(bench.port, bench.options);

function command(index) {
  const frame = [0x40 | index, 0, 0, 0, 0];
  return [...frame, commandCheck(frame)];
}

test("has the CRCs of the specification's examples", () => {
  expect([0x40, 0, 0, 0, 0].reduce(crc7, 0) | 1).toBe(0x95);
  expect([0x48, 0, 0, 1, 0xaa].reduce(crc7, 0) | 1).toBe(0x87);
  expect(crc16(new Uint8Array(512).fill(0xff))).toBe(0x7fa1);
  const agrees = fc.property(fc.uint8Array(), (bytes) => {
    const [high, low] = dataCheck(bytes);
    expect([crc16(bytes), bytes.reduce(crc7, 0) | 1]).toEqual([high * 256 + low, commandCheck(bytes)]);
  });
  fc.assert(agrees, { seed: 7 });
});

test("gives any CSD a size in whole blocks of up to 2 TiB, or an error of its own", () => {
  const holds = fc.property(fc.uint8Array({ minLength: 16, maxLength: 16 }), (csd) => {
    try {
      const size = sizeOf(csd);
      return size > 0 && size <= 2 ** 41 && size % 512 === 0;
    } catch (error) {
      return error instanceof BlockDeviceError;
    }
  });
  fc.assert(holds, { seed: 9, numRuns: 1000 });
});

test.each([
  { size: 2 ** 24, version: 1 },
  { size: 2 ** 31, version: 2 },
  { size: 2 ** 33, version: 2 },
  { size: 2 ** 41, version: 2 },
])("moves the last blocks of a card %j in one command each way", (options) => {
  const bench = benchOf(options);
  const device = open(bench);
  bench.chip.commands.length = 0;
  expect([device.size, device.program(options.size - 1024, counting(1024))]).toEqual([options.size, 0]);
  expect(bench.chip.memory.read(options.size - 1024, 1024)).toEqual(counting(1024));
  expect(readBack(device, options.size - 1024, 1024)).toEqual(counting(1024));
  expect(bench.chip.commands).toEqual([25, 13, 18, 12]);
});

test.each([512, 1024])("tries %i bytes again after noise or a failed write, but not for ever", (length) => {
  const bench = benchOf();
  const device = open(bench);
  Object.assign(bench.chip, { noisyBlocks: 1, failingWrites: 1 });
  expect(device.program(0, counting(length))).toBe(0);
  bench.chip.noisyBlocks = 2;
  expect(readBack(device, 0, length)).toEqual(counting(length));
  bench.chip.noisyBlocks = Number.POSITIVE_INFINITY;
  expect([readBack(device, 0, length), device.program(0, new Uint8Array(length))]).toEqual([-5, -5]);
  expect(bench.chip.memory.read(0, length)).toEqual(counting(length));
  Object.assign(bench.chip, { noisyBlocks: 0, failingWrites: Number.POSITIVE_INFINITY });
  expect(device.program(0, new Uint8Array(length))).toBe(-5);
});

test.each([
  ["reads", [...command(18), ...Array(40).fill(0xff)]],
  ["waits for a block", [...command(25), ...Array(5).fill(0xff)]],
  ["takes a block", [...command(25), ...Array(5).fill(0xff), 0xfc, 1, 2, 3]],
  ["takes its only block", [...command(24), ...Array(5).fill(0xff), 0xfe, 1, 2, 3]],
])("opens a card that a reset of the processor left while it %s, and spoils nothing", (_, bytes) => {
  const bench = benchOf();
  const responses = new Uint8Array(512).fill(1);
  bench.chip.memory.write(0, responses);
  open(bench);
  bench.talk(...bytes);
  bench.port.configure({ bits: 8, mode: 0 }, 400_000);
  expect(readBack(open(bench), 0, 512)).toEqual(responses);
});

test("waits for a slow card, and gives up on one that is slower than the specification allows", () => {
  const bench = benchOf();
  bench.clock.tickUs = 5000;
  Object.assign(bench.chip, { startUs: 1_000_000, busyUs: 500_000 });
  const device = open(bench);
  expect(device.program(0, counting(512))).toBe(0);
  bench.chip.busyUs = Number.POSITIVE_INFINITY;
  expect([device.program(0, counting(512)), readBack(device, 0, 1024)]).toEqual([-5, -5]);

  const neverStarts = benchOf();
  neverStarts.clock.tickUs = 5000;
  neverStarts.chip.startUs = Number.POSITIVE_INFINITY;
  expect(() => open(neverStarts)).toThrow("does not finish starting");
});

test.each([false, true])("says so when the card's output is stuck at %s", (level) => {
  const bench = benchOf();
  const device = open(bench);
  bench.clock.tickUs = 5000;
  bench.machine.pin("miso").stick(level);
  bench.machine.pin("mosi").stick(true);
  expect([readBack(device, 0, 512), device.program(0, counting(512))]).toEqual([-5, -5]);
  expect(() => open(bench)).toThrow("no card answers");
});

test("changes nothing on a card that is write-protected", () => {
  const device = open(benchOf({ writeProtected: true }));
  expect([device.program(0, counting(512)), device.erase(0, 512)]).toEqual([-30, -30]);
});

test("the model objects to a start that is too sudden or too fast", () => {
  for (const [idleBytes, frequencyHz, message] of [
    [9, 400_000, "72 of 74 clocks"],
    [10, 500_000, "clocked at 500000 Hz"],
  ]) {
    const bench = benchOf();
    bench.port.configure({ bits: 8, mode: 0 }, frequencyHz);
    bench.port.transfer([], Array(idleBytes), 0xff);
    expect(() => bench.talk(...command(0))).toThrow(message);
  }
});
