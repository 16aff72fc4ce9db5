import { TDBStore } from "@solder-os/kvstore";
import { StorageStatus } from "@solder-os/kvstore-port";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createVerifier, describeImage, verifyImage } from "../src/node/index.js";
import { Device, imageOf, key, LAYOUTS, newKey, sourceOf } from "./device.js";

const [one, two, three] = [1, 2, 3].map((major) => imageOf(major));
const all = [one, two, three];

describe.each(Object.keys(LAYOUTS))("with %s", (name) => {
  test("an update that confirms stays, and one that does not is rolled back", async () => {
    const device = Device.with(one, LAYOUTS[name]);
    const status = () => {
      const { version, isConfirmed, lastUpdate } = device.updater();
      return [version, isConfirmed, lastUpdate];
    };
    expect([device.boot(...all), status()]).toEqual([one, ["1.0.0", true, undefined]]);
    expect(await device.updater().stage(sourceOf(two))).toBe("2.0.0");
    expect([device.boot(...all), status()]).toEqual([
      two,
      ["2.0.0", false, { outcome: "testing", version: "2.0.0" }],
    ]);
    await expect(device.updater().stage(sourceOf(three))).rejects.toMatchObject({ code: "NOT_CONFIRMED" });
    device.updater().confirm();
    expect(status()).toEqual(["2.0.0", true, { outcome: "confirmed", version: "2.0.0" }]);
    await device.updater().stage(sourceOf(three));
    expect([1, 2, 3].map(() => device.boot(...all))).toEqual([three, two, two]);
    expect(status()).toEqual(["2.0.0", true, { outcome: "rolled-back", version: "3.0.0" }]);
  });
});

test("a permanent update needs no confirming, and later starts write nothing", async () => {
  const device = Device.with(one);
  await device.updater().stage(sourceOf(two), { permanent: true });
  expect([device.boot(...all), device.boot(...all), device.updater().isConfirmed]).toEqual([two, two, true]);
  const { operations } = device.chips[0];
  expect([device.boot(...all), device.chips[0].operations]).toEqual([two, operations]);
});

const changed = (image, at) => image.map((byte, index) => (index === at ? byte ^ 1 : byte));
const REFUSALS = [
  ["UNSIGNED", "a raw program", () => three.subarray(32)],
  ["ALTERED", "an altered program", () => changed(three, 1000)],
  ["ALTERED", "an altered signature", () => changed(three, three.length - 1)],
  ["CUT_SHORT", "one that is cut short", () => three.subarray(0, -1)],
  ["CUT_SHORT", "nothing", () => new Uint8Array(0)],
  ["TOO_LARGE", "one that is too large", () => imageOf(3, 6500)],
  ["TOO_OLD", "an older security counter", () => one],
  ["WRONG_BOARD", "another board's", () => imageOf(3, 99, { board: "lamp2" })],
  ["WRONG_BOARD", "one that names no board", () => imageOf(3, 99, { board: undefined })],
  ["WRONG_BOARD", "another layout's", () => imageOf(3, 99, { layout: Uint8Array.of(1, 2, 4) })],
  ["WRONG_KEY", "another key's", () => imageOf(3, 99, { key: newKey() })],
];

test.each(REFUSALS)("the app gives %s for %s, and nothing is marked", async (code, _title, make) => {
  const device = Device.with(two);
  await expect(device.updater().stage(sourceOf(make()))).rejects.toMatchObject({ code });
  expect([device.boot(two), device.updater().lastUpdate]).toEqual([two, undefined]);
});

test.each(REFUSALS)("the bootloader also refuses %s, %s", async (_code, _title, make) => {
  const device = Device.with(two);
  await device.updater().stage(sourceOf(three));
  const start = 2560 + 8192;
  device.chips[0].bytes.fill(0xff, start, start + 6576).set(make().subarray(0, 6576), start);
  expect([device.boot(two), device.updater().lastUpdate.outcome]).toEqual([two, "refused"]);
});

test("a damaged image gives way to the other slot's, unless that is below the security counter", async () => {
  for (const [old, due] of [
    [imageOf(1, 999, { securityCounter: 2 }), "1.0.0"],
    [one, undefined],
  ]) {
    const device = Device.with(old);
    await device.updater().stage(sourceOf(two), { permanent: true });
    device.boot();
    device.boot();
    device.chips[0].bytes[2560 + 100] ^= 1;
    const running = device.boot(old, two);
    expect(running && describeImage(running).version).toBe(due);
  }
});

test.each([
  ["at its byte after a break", { isReset: false, id: "b" }, 2331],
  ["at its sector after a reset", { isReset: true, id: "b" }, 2048],
  ["from the start for another image", { isReset: true, id: "c" }, 0],
])("a download goes on %s", async (_title, { isReset, id }, offset) => {
  const device = Device.with(one);
  const updater = device.updater({ hasStore: true });
  const offsets = [];
  await expect(updater.stage(sourceOf(three, { breakAt: 2300 }), { id: "b" })).rejects.toThrow(
    "the link broke",
  );
  await (isReset ? device.updater({ hasStore: true }) : updater).stage(sourceOf(three, { offsets }), { id });
  expect([offsets, device.boot(...all)]).toEqual([[offset], three]);
});

test.each([2048, 2100])("a refused download of %i bytes leaves nothing to resume", async (length) => {
  const device = Device.with(one);
  const image = new Uint8Array(length).fill(0xff);
  image.set(imageOf(2, 1700));
  const offsets = [];
  const stage = (bytes) =>
    device.updater({ hasStore: true }).stage(sourceOf(bytes, { offsets }), { id: "b" });
  await expect(stage(changed(image, 100))).rejects.toMatchObject({ code: "ALTERED" });
  expect([await stage(image), offsets]).toEqual(["2.0.0", [0, 0]]);
});

test.each(["get", "set", "remove"])("a store whose %s fails does not keep an update out", async (method) => {
  const device = Device.with(one);
  const store = new TDBStore(device.areas.store);
  store[method] = () => {
    throw new Error("the store is full, or damaged");
  };
  await device.updater({ store }).stage(sourceOf(two), { id: "b" });
  expect(device.boot(...all)).toBe(two);
});

test("progress that the store can no longer change is not resumed from, or a bad byte would stay for good", async () => {
  const device = Device.with(one);
  const store = new TDBStore(device.areas.store);
  const stage = (source) => device.updater({ store }).stage(source, { id: "b" });
  await expect(stage(sourceOf(changed(three, 100), { breakAt: 2300 }))).rejects.toThrow("the link broke");
  store.set = store.remove = () => {
    throw new Error("the store is full, or damaged");
  };
  expect(await stage(sourceOf(three))).toBe("3.0.0");
});

test.each([
  ["fails", StorageStatus.ioError],
  ["ignores what it is given", StorageStatus.ok],
])("with a scratch area that %s, the running image still starts", async (_title, status) => {
  const device = Device.with(one);
  await device.updater().stage(sourceOf(two));
  device.areas.scratch.program = () => status;
  expect(() => device.boot()).toThrow("the flash failed");
  expect([device.checkPrimary(), device.updater().version]).toEqual([32, "1.0.0"]);
});

test.each([false, true])(
  "an update that is misread on its way is undone, if permanent is %s",
  async (permanent) => {
    const device = Device.with(one);
    await device.updater().stage(sourceOf(two), { permanent });
    const { secondary, scratch } = device.areas;
    const erase = scratch.erase.bind(scratch);
    scratch.erase = (...range) => {
      scratch.erase = erase;
      device.chips[0].bytes[2560 + secondary.size + 100] ^= 1;
      return erase(...range);
    };
    expect([device.boot(...all), device.boot(...all)]).toEqual([one, one]);
  },
);

test("an image that a probe has put over one under test is not under test", async () => {
  const device = Device.with(one);
  await device.updater().stage(sourceOf(two));
  device.boot();
  const { primary, journal } = device.areas;
  const factory = new Uint8Array(2048).fill(0xff);
  factory.set(imageOf(0));
  journal.erase(0, journal.size);
  primary.erase(0, factory.length);
  primary.program(0, factory);
  device.boot();
  const { version, isConfirmed, lastUpdate } = device.updater();
  expect([version, isConfirmed, lastUpdate]).toEqual(["0.0.0", true, undefined]);
});

test("a scratch area that is too small is refused at the first start", () => {
  const device = Device.with(one, { ...LAYOUTS["even sectors"], scratch: [0, [512]] });
  expect(() => device.boot()).toThrow(
    "the scratch area has 512 bytes, and cannot hold the slots' largest sector",
  );
});

test("a flash that cannot be read is not taken for a bad image", () => {
  const device = Device.with(one);
  device.chips[0].fail({ calls: ["read"], skip: 10 });
  expect(() => device.boot()).toThrow("the flash failed");
});

test("without the second slot, the first may start unless it is damaged, or a swap is half done", async () => {
  const device = Device.with(one);
  await device.updater().stage(sourceOf(two));
  const answers = [];
  device.onPowerCuts((survivor) => answers.push(survivor.checkPrimary()), 0);
  device.boot();
  device.onPowerCuts(undefined);
  expect(answers.filter((answer, index) => index === 0 || answer !== answers[index - 1])).toEqual([
    32,
    undefined,
    32,
  ]);
  device.chips[0].bytes[2560 + 100] ^= 1;
  expect(device.checkPrimary()).toBeUndefined();
});

/** The first step copies a sector, in blocks. */
const PROGRAMS_BEFORE_A_RECORD = 1024 / 256;

test("a place in the journal that looks blank but takes no record is passed over", async () => {
  const device = Device.with(one);
  device.boot();
  await device.updater().stage(sourceOf(two));
  device.chips[0].fail({ calls: ["program"], skip: PROGRAMS_BEFORE_A_RECORD });
  expect([device.boot(...all), device.boot(...all)]).toEqual([two, one]);
});

test("a journal that takes no record at all fails, and keeps its last one", async () => {
  const device = Device.with(one);
  device.boot();
  await device.updater().stage(sourceOf(two));
  device.chips[0].fail({ calls: ["program"], skip: PROGRAMS_BEFORE_A_RECORD, count: 99 });
  expect(() => device.boot()).toThrow("a record of the journal");
  device.chips[0].restore();
  await expect(device.updater().stage(sourceOf(imageOf(0)))).rejects.toMatchObject({ code: "TOO_OLD" });
});

// No update replaces the bootloader, so every later app must read what the first one writes.
test("the app reads a record of the journal's first format", async () => {
  const half = Buffer.from("0900000002000000000000000000060103010400050000000000000000000000", "hex");
  const device = Device.with(one);
  device.areas.journal.program(256, Buffer.concat([half, half.map((byte) => ~byte)]));
  expect(device.updater().lastUpdate).toEqual({ outcome: "rolled-back", version: "3.1.4+5" });
  await expect(device.updater().stage(sourceOf(one))).rejects.toThrow("but the least is 2");
});

describe("properties", () => {
  const holds = (property) => fc.assert(property, { seed: 23, numRuns: 200 });
  const verifier = createVerifier(key);

  test("an image gives its version and counter back", () => {
    const most = 0xffff_ffff;
    const parts = [fc.nat(255), fc.nat(255), fc.nat(65_535), fc.integer({ min: 1, max: most })];
    holds(
      fc.property(...parts, (major, minor, revision, build) => {
        const fields = { version: `${major}.${minor}.${revision}+${build}`, securityCounter: most - build };
        expect(describeImage(imageOf(1, 1 + (revision % 99), fields))).toMatchObject(fields);
      }),
    );
  });

  test("no changed byte of what is signed passes, and each fault is an UpdateError", () => {
    const image = imageOf(1, 8);
    const signedBytes = 32 + 8 + 20;
    holds(
      fc.property(
        fc.nat(signedBytes - 1),
        fc.integer({ min: 1, max: 255 }),
        fc.nat(400),
        (at, bits, length) => {
          const spoilt = image.map((byte, index) => (index === at ? byte ^ bits : byte)).subarray(0, length);
          expect(() => verifyImage(spoilt, verifier)).toThrow(
            expect.objectContaining({ name: "UpdateError" }),
          );
        },
      ),
    );
  });
});
