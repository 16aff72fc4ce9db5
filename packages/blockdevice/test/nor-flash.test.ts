import { expect, test } from "vitest";
import { NorFlash, PowerLossError } from "../src/sim/index.js";

const create = () => new NorFlash({ eraseSize: [64, 64, 128], programSize: 4 });
const zeros = (length) => new Uint8Array(length);

test("refuses to program a unit twice, even one that still looks erased", () => {
  const flash = create();
  flash.program(4, zeros(4).fill(0xff));
  expect(() => flash.program(0, zeros(8))).toThrow("0x4 is not erased");
  expect(() => flash.copy().program(4, zeros(4))).toThrow("0x4 is not erased");
  flash.bytes[70] = 0x7f;
  expect(() => flash.program(68, zeros(4))).toThrow("0x46 is not erased");
  flash.erase(0, 128);
  expect(flash.program(0, zeros(128))).toBe(0);
});

test("counts wear by sector, and a copy goes its own way", () => {
  const flash = create();
  flash.erase(64, 192);
  const copy = flash.copy();
  copy.erase(128, 128);
  copy.program(0, zeros(4));
  expect([[...flash.wear], flash.bytes[0], flash.operations]).toEqual([[0, 1, 1], 0xff, 1]);
  expect([[...copy.wear], copy.bytes[0], copy.operations]).toEqual([[0, 1, 2], 0, 3]);
});

test.each([
  ["before", 0xff],
  ["after", 0],
])("loses power %s the chosen operation, and stays off", (moment, cell) => {
  const flash = create();
  flash.losePower({ skip: 1, moment });
  expect(flash.erase(0, 64)).toBe(0);
  expect(() => flash.program(0, zeros(4))).toThrow(`the power failed ${moment} a program of 4 bytes at 0x0`);
  for (const call of [() => flash.read(0, zeros(1)), () => flash.erase(0, 64), () => flash.sync()]) {
    expect(call).toThrow(PowerLossError);
  }
  flash.restore();
  const buffer = zeros(4);
  flash.read(0, buffer);
  expect([...buffer]).toEqual([cell, cell, cell, cell]);
});

function torn(seed, operate) {
  const flash = create();
  flash.program(64, zeros(64).fill(0x0f));
  flash.losePower({ seed });
  expect(() => operate(flash)).toThrow(PowerLossError);
  return [...flash.bytes];
}

test("tears a program into bytes and bits, only where it would have changed them, as the seed says", () => {
  const program = (flash) => flash.program(16, zeros(32).fill(0x81));
  const states = Array.from({ length: 200 }, (_, seed) => torn(seed, program));
  for (const cells of states) {
    expect(cells.slice(0, 64).every((cell) => (cell & 0x81) === 0x81)).toBe(true);
    expect([cells[15], cells[48]]).toEqual([0xff, 0xff]);
  }
  expect(states.some((cells) => cells[16] === 0x81 && cells[47] === 0xff)).toBe(true);
  expect(states.some((cells) => cells[16] === 0xff && cells[47] === 0x81)).toBe(true);
  expect(states.some((cells) => cells[20] !== 0xff && cells[20] !== 0x81)).toBe(true);
  expect(torn(7, program)).toEqual(states[7]);
});

test("tears an erase towards ones and towards zeros, within its sectors", () => {
  const states = Array.from({ length: 200 }, (_, seed) => torn(seed, (flash) => flash.erase(64, 64)));
  expect(states.every((cells) => cells[63] === 0xff && cells[128] === 0xff)).toBe(true);
  expect(states.some((cells) => cells[64] === 0x0f && cells[127] === 0xff)).toBe(true);
  expect(states.some((cells) => cells[100] < 0x0f)).toBe(true);
});

test("fails the chosen calls, and then works again", () => {
  const flash = create();
  flash.fail({ calls: ["read", "sync"], skip: 1, count: 2 });
  const read = () => flash.read(0, zeros(1));
  expect([read(), flash.erase(0, 64), read(), flash.sync(), read()]).toEqual([0, 0, -5, -5, 0]);
  flash.fail({ moment: "after" });
  expect([read(), flash.program(0, zeros(4)), flash.bytes[3], flash.erase(0, 64)]).toEqual([0, -5, 0, 0]);
});

test("shows every power cut of one run, and is not changed by it", () => {
  const flash = create();
  const seen = [];
  flash.onPowerCuts((survivor, moment) => {
    seen.push(moment === "during" ? moment : `${moment} ${survivor.bytes[0]}`);
    survivor.erase(0, 256);
  }, 2);
  flash.program(0, zeros(4).fill(7));
  flash.onPowerCuts(undefined);
  flash.program(4, zeros(4));
  expect(seen).toEqual(["before 255", "during", "during", "after 7"]);
  expect([flash.bytes[0], ...flash.wear]).toEqual([7, 0, 0, 0]);
});
