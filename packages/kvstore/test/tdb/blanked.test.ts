import { HeapBlockDevice } from "@solder-os/blockdevice";
import { describe, expect, it } from "vitest";
import { TDBStore } from "../../src/index.js";
import { record } from "./image.js";
import { failure, pattern } from "./rig.js";

describe.each([0xff, 0])("on flash that erases to %i", (erasedValue) => {
  const geometryOf = (programSize) => ({ size: 4096, eraseSize: 1024, programSize, erasedValue });

  it.each([1, 4, 8, 16, 32])("reports a blank CRC that a record follows: program size %i", (programSize) => {
    const device = new HeapBlockDevice(geometryOf(programSize));
    const store = new TDBStore(device);
    store.set("first", "v");
    const start = store.check().usedBytes;
    store.set("lost", pattern(50));
    store.set("next", "v");
    device.bytes.fill(erasedValue, start + 20, start + 24);
    expect(failure(() => new TDBStore(device))).toMatch(/^INVALID_DATA_DETECTED/);
    const salvaged = new TDBStore(device, { salvage: true });
    expect(salvaged.check().damage).toMatchObject([{ address: start }]);
    expect([...salvaged.keys()].sort()).toEqual(["first", "next"]);
  });

  it.each([1, 2, 4, 8, 16])(
    "opens after any cut in a value that holds records: program size %i",
    (programSize) => {
      const device = new HeapBlockDevice(geometryOf(programSize));
      const store = new TDBStore(device);
      store.set("first", "v");
      const program = device.program.bind(device);
      let cuts = 0;
      device.program = (address, bytes) => {
        for (let done = 0; done < bytes.length; done += programSize) {
          const torn = new HeapBlockDevice({ ...geometryOf(programSize), bytes: device.bytes.slice() });
          torn.bytes.set(bytes.subarray(0, done), address);
          expect([...new TDBStore(torn).keys()]).toEqual(["first"]);
          cuts++;
        }
        return program(address, bytes);
      };
      const inner = record(programSize, "inner", "value");
      const value = Buffer.concat([pattern(31), inner, inner]);
      store.set("k", value);
      expect(cuts).toBeGreaterThan(value.length / programSize);
      expect(value.equals(new TDBStore(device).get("k"))).toBe(true);
    },
  );
});

describe.each([0xff, 0])("a wholly blank header, on flash that erases to %i", (erasedValue) => {
  const deviceOf = (programSize) =>
    new HeapBlockDevice({ size: 16_384, eraseSize: 1024, programSize, erasedValue });

  it.each([1, 4, 8, 32].flatMap((programSize) => [50, 2500].map((size) => [programSize, size])))(
    "ends the log, and the next record is reported: program size %i, a value of %i bytes",
    (programSize, size) => {
      const device = deviceOf(programSize);
      const store = new TDBStore(device);
      store.set("first", "v");
      const start = store.check().usedBytes;
      store.set("lost", pattern(size));
      const address = store.check().usedBytes;
      store.set("next", "v");
      device.bytes.fill(erasedValue, start, start + 24);
      const reopened = new TDBStore(device);
      expect([...reopened.keys()]).toEqual(["first"]);
      expect(reopened.check()).toMatchObject({ damage: [], strandedRecord: { address, key: "next" } });
    },
  );

  it.each([1, 8, 32])("is not reported for the records of an earlier generation: program size %i", (unit) => {
    const device = deviceOf(unit);
    let store = new TDBStore(device);
    for (let step = 0; step < 300; step++) {
      store.set("key", pattern(20 + (step % 97)));
      expect(store.check().strandedRecord).toBeUndefined();
      if (step % 50 !== 49) continue;
      const unfinished = store.writer("unfinished", 1500);
      unfinished.write(pattern(5 * step).subarray(0, 1500));
      store = new TDBStore(device);
      expect(store.check().strandedRecord).toBeUndefined();
    }
  });
});

it("an unfinished value that holds records leaves the very bytes of a lost header", () => {
  const [lost, unfinished] = [0, 1].map(
    () => new HeapBlockDevice({ size: 4096, eraseSize: 1024, programSize: 4, erasedValue: 0xff }),
  );
  const store = new TDBStore(lost);
  const start = store.check().usedBytes;
  store.set("lost", "");
  store.set("next", "v");
  lost.bytes.fill(0xff, start, start + 24);
  new TDBStore(unfinished).writer("lost", 700).write(lost.bytes.subarray(start + 28, start + 628));
  expect(unfinished.bytes).toEqual(lost.bytes);
});
