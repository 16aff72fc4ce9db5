import { NorFlash } from "@solder-os/blockdevice/sim";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../src/crc.js";
import { TDBStore } from "../../src/index.js";
import { area, crc, readAsMbed } from "./image.js";
import { contents, failure, hex, pattern, text } from "./rig.js";

const geometry = { size: 2048, eraseSize: 256, programSize: 4 };

function withImage(entries = []) {
  const flash = new NorFlash(geometry);
  flash.bytes.set(area(4, 1, entries));
  return { flash, store: new TDBStore(flash) };
}

function collect(store) {
  store.writer("scratch", 0).close();
  store.set("scratch", "");
  store.remove("scratch");
}

it("computes Mbed's CRC, in any number of parts", () => {
  expect(crc32(Buffer.from("123456789"))).toBe(0x9b63d02c);
  const bytes = pattern(300);
  for (let split = 0; split <= 300; split += 25) {
    expect(crc32(bytes.subarray(split), crc32(bytes.subarray(0, split)))).toBe(crc(bytes));
  }
});

describe("keys", () => {
  it("hides and drops a master record that Mbed copied into the log", () => {
    const { flash, store } = withImage([
      ["TDBS", pattern(8)],
      ["key", "v"],
    ]);
    expect(contents(store)).toEqual({ key: "76" });
    collect(store);
    expect([...readAsMbed(flash.bytes, 4).keys()]).toEqual(["key"]);
  });

  it("keeps keys that are not UTF-8 apart, through a collection, and can change them", () => {
    const { flash, store } = withImage([
      [[0x61, 0xe9], "1"],
      [[0x61, 0xe8], "2"],
      ["a\ufffd", "3"],
      ["aé", "4"],
    ]);
    collect(store);
    const expected = { "a\udce9": "31", "a\udce8": "32", "a\ufffd": "33", aé: "34" };
    expect(contents(new TDBStore(flash))).toEqual(expected);
    expect(failure(() => store.get("a\udcc3\udca9"))).toMatch(/^INVALID_ARGUMENT/);
    expect(failure(() => store.set("a\udce7", "new"))).toMatch(/^INVALID_ARGUMENT/);
    store.set("a\udce8", "5");
    expect(text(new TDBStore(flash).get("a\udce8"))).toBe("5");
    expect(store.remove("a\udce9")).toBe(true);
    expect([...new TDBStore(flash).keys()]).toHaveLength(3);
  });

  it("keeps two keys with one hash apart, through a collection", () => {
    const { flash, store } = withImage([
      ["plumless", "1"],
      ["buckeroo", "2"],
      ["plumless", "3"],
    ]);
    expect(crc(Buffer.from("plumless"))).toBe(crc(Buffer.from("buckeroo")));
    store.writer("scratch", 0).close();
    store.set("plumless", "4");
    expect(contents(store)).toEqual({ plumless: "34", buckeroo: "32" });
    store.remove("buckeroo");
    expect(contents(new TDBStore(flash))).toEqual({ plumless: "34" });
  });

  it("puts no control character into a message, and names a wrong type", () => {
    const { store } = withImage();
    expect(failure(() => store.get("\u001b[2J\u009b/"))).toBe(
      'INVALID_ARGUMENT: the key "\\u001b[2J\\u009b/" may not hold "/"',
    );
    expect(failure(() => store.get(7))).toMatch("a key must be a string");
    for (const value of [7, undefined, [1], new Uint16Array(1), Int8Array.of(-1)]) {
      expect(failure(() => store.set("key", value))).toMatch(/^INVALID_ARGUMENT: .* must be a Uint8Array/);
    }
  });
});

describe("space", () => {
  it("reports what is used and free, and takes a record of just that size", () => {
    const { flash, store } = withImage([
      ["a", pattern(75)],
      ["a", pattern(35)],
    ]);
    expect(store.check()).toEqual({
      activeArea: 0,
      version: 1,
      areaSize: 1024,
      keyCount: 1,
      usedBytes: 108 + 100 + 60,
      liveBytes: 108 + 60,
      freeBytes: 852,
      tornTail: false,
      damage: [],
    });
    expect(failure(() => store.set("b", pattern(852 - 24)))).toMatch(
      /^MEDIA_FULL: "b" needs more than the 852/,
    );
    expect(failure(() => store.writer("b", 2 ** 40))).toMatch(/^MEDIA_FULL/);
    expect(flash.operations).toBe(0);
    store.set("b", pattern(852 - 25));
    expect(store.check().freeBytes).toBe(0);
    expect(readAsMbed(flash.bytes, 4).size).toBe(2);
    store.set("b", pattern(852 - 25, 1));
    expect(store.remove("a")).toBe(true);
    expect(contents(new TDBStore(flash))).toEqual({ b: hex(pattern(852 - 25, 1)) });
  });

  it("reads a record that ends on the last byte of its area, and can remove a key there", () => {
    const { flash, store } = withImage([
      ["a", "v"],
      ["b", pattern(1024 - 108 - 28 - 25)],
    ]);
    expect(store.get("b")).toHaveLength(863);
    expect(store.remove("a")).toBe(true);
    expect([...readAsMbed(flash.bytes, 4).keys()]).toEqual(["b"]);
  });

  it("writes an unchanged value again if its record has decayed", () => {
    const { flash, store } = withImage([["a", "value"]]);
    flash.bytes[108 + 26] ^= 1;
    store.set("a", "value");
    expect(text(store.get("a"))).toBe("value");
  });

  it("wears its sectors evenly", () => {
    const { flash, store } = withImage();
    for (let round = 0; round < 1000; round++) store.set("key", pattern(21, round));
    expect(Math.max(...flash.wear) - Math.min(...flash.wear)).toBeLessThanOrEqual(1);
  });
});

describe("reserved data", () => {
  it("is set once, outlasts collections, and goes with a reset unless it is to be kept", () => {
    const { flash, store } = withImage();
    expect(store.getReservedData()).toBeUndefined();
    expect(failure(() => store.setReservedData(pattern(65)))).toMatch(/^INVALID_SIZE/);
    store.setReservedData(pattern(64));
    expect(failure(() => store.setReservedData(pattern(1)))).toMatch(/^WRITE_FAILED: .* already set/);
    collect(store);
    collect(store);
    store.reset({ keepReservedData: true });
    expect(new TDBStore(flash).getReservedData()).toEqual(pattern(64));
    store.reset();
    expect(new TDBStore(flash).getReservedData()).toBeUndefined();
    store.setReservedData(new Uint8Array(0));
    expect(new TDBStore(flash).getReservedData()).toEqual(new Uint8Array(0));
  });

  it("is safe through a collection when only the standby area has it", () => {
    const { flash, store } = withImage();
    store.setReservedData(pattern(16));
    const lopsided = new NorFlash({ ...geometry, bytes: flash.bytes.fill(0xff, 0, 72) });
    lopsided.onPowerCuts((survivor) => expect(new TDBStore(survivor).getReservedData()).toEqual(pattern(16)));
    collect(new TDBStore(lopsided));
  });
});

it("collects, and succeeds, when a write fails once", () => {
  for (const moment of ["before", "during", "after"]) {
    for (let skip = 0; skip < 3; skip++) {
      const { flash, store } = withImage([["key", "old"]]);
      flash.fail({ skip, moment });
      store.set("key", "new");
      expect(new TDBStore(flash).check()).toMatchObject({ version: 2, tornTail: false });
      expect(text(new TDBStore(flash).get("key"))).toBe("new");
    }
  }
});
