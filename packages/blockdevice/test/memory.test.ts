import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";
import { describe, expect, test } from "vitest";
import { HeapBlockDevice, ProfilingBlockDevice, SlicingBlockDevice } from "../src/index.js";
import { NorFlash } from "../src/sim/index.js";

const geometries = {
  uniform: { size: 4096, eraseSize: 512 },
  mixed: { eraseSize: [256, 256, 1024, 2048, 512], programSize: 16, readSize: 4, erasedValue: 0 },
};

describe.each(Object.entries(geometries))("with %s sectors", (_, geometry) => {
  describe.each([HeapBlockDevice, NorFlash])("$name", (Device) => {
    blockDeviceSuite((body) => {
      const device = new Device(geometry);
      body(device, () => new Device({ ...geometry, bytes: device.bytes.slice() }));
    });
  });
});

describe("a profiled slice", () => {
  blockDeviceSuite((body) => {
    const flash = new NorFlash(geometries.mixed);
    const open = () => new ProfilingBlockDevice(new SlicingBlockDevice(flash, { address: 256, size: 3328 }));
    body(open(), open);
    expect([flash.wear[0], flash.wear[4]]).toEqual([0, 0]);
  });
});

test("a heap device works on the caller's bytes in place", () => {
  const bytes = Uint8Array.of(1, 2, 3, 4);
  new HeapBlockDevice({ bytes, eraseSize: 2 }).erase(2, 2);
  expect([...bytes]).toEqual([1, 2, 255, 255]);
});

test.each([
  [{ eraseSize: 512 }, "size is missing"],
  [{ size: 1000, eraseSize: 512 }, "the size, 1000, is not a multiple of eraseSize, 512"],
  [{ size: 1024, eraseSize: 0 }, "eraseSize must be a whole number of bytes above 0, but is 0"],
  [{ size: 1024 }, "eraseSize must be a whole number of bytes above 0, but is undefined"],
  [{ size: Number.NaN, eraseSize: 512 }, "but is NaN"],
  [{ eraseSize: [] }, "lists no sector"],
  [{ eraseSize: [512, 100], programSize: 8 }, "eraseSize, 100, is not a multiple of programSize, 8"],
  [{ size: 512, eraseSize: [512, 512] }, "the sectors add up to 1024"],
  [
    { size: 512, eraseSize: 512, readSize: 4, programSize: 2 },
    "programSize, 2, is not a multiple of readSize, 4",
  ],
  [{ size: 512, eraseSize: 512, erasedValue: -1 }, "erasedValue must be from 0 to 255"],
  [{ size: 512, eraseSize: 512, bytes: new Uint8Array(1024) }, "the content has 1024 bytes"],
])("a wrong geometry is refused: %#", (geometry, message) => {
  expect(() => new HeapBlockDevice(geometry)).toThrow(message);
});

test("an address that is no whole number is refused", () => {
  const device = new HeapBlockDevice(geometries.uniform);
  for (const address of [0.5, Number.NaN, Number.POSITIVE_INFINITY]) {
    const byte = new Uint8Array(1);
    const results = [device.read(address, byte), device.program(address, byte), device.erase(address, 512)];
    expect([...results, device.eraseSize(address)]).toEqual([-22, -22, -22, -22]);
  }
});

test("a slice must be whole sectors, wherever they lie", () => {
  const device = new HeapBlockDevice({ eraseSize: [256, 1024, 1024] });
  expect(new SlicingBlockDevice(device, { address: 1280, size: 1024 }).size).toBe(1024);
  expect(() => new SlicingBlockDevice(device, { address: 1024, size: 256 })).toThrow(
    "0x400 lies inside a sector",
  );
  expect(() => new SlicingBlockDevice(device, { address: 0, size: 2048 })).toThrow(
    "0x800 lies inside a sector",
  );
  expect(() => new SlicingBlockDevice(device, { address: 1280, size: 2048 })).toThrow("not a part of");
});

test("profiling counts every call, and the bytes of those that succeed", () => {
  const device = new ProfilingBlockDevice(new HeapBlockDevice(geometries.uniform));
  device.erase(0, 1024);
  device.erase(1, 512);
  device.program(0, new Uint8Array(7));
  device.read(0, new Uint8Array(3));
  device.read(4096, new Uint8Array(3));
  device.sync();
  const counts = {
    reads: 2,
    programs: 1,
    erases: 2,
    syncs: 1,
    bytesRead: 3,
    bytesProgrammed: 7,
    bytesErased: 1024,
  };
  expect(device).toMatchObject(counts);
  device.resetCounts();
  for (const name of Object.keys(counts)) expect(device[name]).toBe(0);
});
