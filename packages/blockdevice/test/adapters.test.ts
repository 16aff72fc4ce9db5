import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BufferedBlockDevice, ChainingBlockDevice, HeapBlockDevice } from "../src/index.js";
import { NorFlash } from "../src/sim/index.js";
import { counting, readBack } from "./boards.js";

const flashOf = () => new NorFlash({ size: 2048, eraseSize: 256, readSize: 4, programSize: 16 });
/** Like a card, it promises no erased value, and takes a block again. */
const cardOf = () =>
  Object.assign(new HeapBlockDevice({ size: 2048, eraseSize: 16, readSize: 16 }), { erasedValue: undefined });

describe("a chain", () => {
  const partsOf = () => [
    new NorFlash({ eraseSize: [128], programSize: 4 }),
    new NorFlash({ eraseSize: [64, 512], readSize: 2, programSize: 8 }),
    new NorFlash({ size: 2048, eraseSize: 1024 }),
  ];

  blockDeviceSuite((body) => {
    const parts = partsOf();
    body(new ChainingBlockDevice(parts), () => new ChainingBlockDevice(parts));
  });

  test("gives each device its part", () => {
    const parts = partsOf();
    new ChainingBlockDevice(parts).program(120, counting(600));
    expect(Uint8Array.from(parts.flatMap(({ bytes }) => [...bytes]).slice(120, 720))).toEqual(counting(600));
  });

  test("stops at a device that fails, but syncs them all", () => {
    const parts = partsOf();
    const chain = new ChainingBlockDevice(parts);
    parts[1].fail();
    expect([chain.erase(0, chain.size), parts[2].operations]).toEqual([-5, 0]);
    for (const part of parts.slice(0, 2)) part.fail({ calls: ["sync"] });
    expect([chain.sync(), chain.sync()]).toEqual([-5, 0]);
  });

  test("refuses devices that do not go together", () => {
    const [flash] = partsOf();
    const coarse = new NorFlash({ size: 512, eraseSize: 256, programSize: 256 });
    expect(() => new ChainingBlockDevice([])).toThrow("at least one");
    expect(() => new ChainingBlockDevice([flash, flash])).toThrow("device 1 is in the chain twice");
    expect(() => new ChainingBlockDevice([coarse, new NorFlash({ size: 512, eraseSize: 128 })])).toThrow(
      "device 1",
    );
    expect(new ChainingBlockDevice([flash, cardOf()]).erasedValue).toBeUndefined();
  });
});

describe.each([
  ["flash", flashOf],
  ["a card", cardOf],
])("a buffer over %s", (_, create) => {
  blockDeviceSuite((body) => {
    const device = create();
    body(new BufferedBlockDevice(device), () => new BufferedBlockDevice(device));
  });

  test("holds what an array holds, after any calls", () => {
    const call = fc.tuple(
      fc.constantFrom("program", "program", "read", "erase", "sync"),
      fc.nat(300),
      fc.nat(40),
    );
    const holds = fc.property(fc.array(call, { maxLength: 60, size: "max" }), (calls) => {
      const device = create();
      const buffered = new BufferedBlockDevice(device);
      const expected = device.bytes.slice();
      const isFree = new Uint8Array(2048).fill(1);
      for (const [name, address, length] of calls) {
        const end = address + length;
        const sector = address & ~255;
        if (name === "read")
          expect(readBack(buffered, address, length)).toEqual(expected.slice(address, end));
        if (name === "sync") expect([buffered.sync(), device.bytes.join()]).toEqual([0, expected.join()]);
        if (name === "erase" && buffered.erase(sector, 256) === 0) {
          expected.fill(device.erasedValue ?? 0, sector, sector + 256);
          isFree.fill(1, sector, sector + 256);
        }
        if (name !== "program" || isFree.subarray(address, end).includes(0)) continue;
        const status = buffered.program(address, counting(length));
        expect(device.erasedValue === undefined ? [0] : [0, -13]).toContain(status);
        if (status < 0) continue;
        expected.set(counting(length), address);
        isFree.fill(0, address, end);
      }
    });
    fc.assert(holds, { seed: 5, numRuns: 200 });
  });
});

test("a buffer programs each unit once for bytes that come one by one, and refuses more for one that has left", () => {
  const flash = flashOf();
  const buffered = new BufferedBlockDevice(flash);
  for (let address = 0; address < 40; address++) buffered.program(address, Uint8Array.of(address));
  expect([flash.operations, buffered.sync(), flash.operations]).toEqual([2, 0, 3]);
  expect([buffered.program(40, counting(30)), buffered.sync(), flash.operations]).toEqual([-13, 0, 3]);
});

test("a buffer's sync reports bytes that were accepted, and lost later", () => {
  const flash = flashOf();
  const buffered = new BufferedBlockDevice(flash);
  expect(buffered.program(0, counting(3))).toBe(0);
  flash.fail();
  expect([buffered.program(32, counting(3)), buffered.sync(), buffered.sync()]).toEqual([-5, -5, 0]);
});
