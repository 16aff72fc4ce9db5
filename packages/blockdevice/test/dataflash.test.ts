import { describe, expect, test } from "vitest";
import { DataFlashBlockDevice } from "../src/index.js";
import { DataFlashModel, norChips, SerialNorModel } from "../src/sim/index.js";
import { conforms, counting, onWires, readBack } from "./boards.js";

const benchOf = (options) => onWires((machine, pins) => new DataFlashModel(machine, pins, options));
const open = (bench) => new DataFlashBlockDevice(bench.port, bench.options);

describe("the D series", () => conforms(() => benchOf({ part: "AT45DB321D" }), DataFlashBlockDevice));

test.each([
  ["AT45DB041E", false, 2048, 264, 1],
  ["AT45DB161E", false, 4096, 528, 1],
  ["AT45DB161E", true, 4096, 512, 1],
  ["AT45DB321D", true, 8192, 512, 512],
  ["AT45DB641E", false, 32_768, 264, 1],
  ["AT45DB642D", false, 8192, 1056, 1056],
])("the %s, binary: %s, has %i pages of %i bytes", (part, binaryPages, pages, pageSize, programSize) => {
  const bench = benchOf({ part, binaryPages });
  const device = open(bench);
  expect([device.size, device.eraseSize(0), device.programSize]).toEqual([
    pages * pageSize,
    pageSize,
    programSize,
  ]);
  expect(device.program(device.size - pageSize, counting(pageSize))).toBe(0);
  expect(bench.chip.memory.read(device.size - pageSize, pageSize)).toEqual(counting(pageSize));
});

test("erases exactly the pages asked for, around a whole block", () => {
  const bench = benchOf({ part: "AT45DB041E" });
  bench.chip.memory.write(0, new Uint8Array(20 * 264));
  expect(open(bench).erase(7 * 264, 10 * 264)).toBe(0);
  const cells = bench.chip.memory.read(0, 20 * 264);
  expect([cells.indexOf(0xff), cells.indexOf(0, 7 * 264)]).toEqual([7 * 264, 17 * 264]);
});

test("reports the changes that a protected chip ignores", () => {
  const bench = benchOf({ part: "AT45DB041E" });
  const device = open(bench);
  device.program(264, counting(3));
  bench.chip.protected = true;
  const results = [
    device.program(0, counting(3)),
    device.program(528, counting(264)),
    device.erase(264, 264),
  ];
  expect(results).toEqual([-5, -5, -5]);
});

test("gives up on a chip that stays busy, and works once it is ready", () => {
  const bench = benchOf({ part: "AT45DB041E" });
  const device = open(bench);
  bench.clock.tickUs = 5000;
  bench.chip.busyUs = 2_500_000;
  expect([device.erase(0, 264), readBack(device, 0, 1), readBack(device, 0, 1)]).toEqual([
    -5,
    -5,
    Uint8Array.of(255),
  ]);
});

test.each([false, true])("says so when the chip's output is stuck at %s", (level) => {
  const bench = benchOf({ part: "AT45DB641E" });
  const device = open(bench);
  bench.chip.busyUs = 0;
  bench.machine.pin("miso").stick(level);
  expect(device.program(0, counting(3))).toBe(-5);
  expect(() => open(bench)).toThrow("no DataFlash answers");
});

test("refuses another kind of chip", () => {
  const bench = onWires((machine, pins) => new SerialNorModel(machine, pins, norChips.MX25R6435F));
  expect(() => open(bench)).toThrow("the ID 0xc22817 is no AT45DB");
});
