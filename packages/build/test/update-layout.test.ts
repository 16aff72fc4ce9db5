// @needs build
import { generateKeyPairSync } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { configure } from "../src/config/configure.js";
import { Constants } from "../src/config/constants.js";
import { edgesOf } from "../src/firmware/sectors.js";
import { planImage } from "../src/plan-image.js";
import { placeAreas } from "../src/update/areas.js";
import { folderWith } from "./harness.js";

const KIB = 1024;
const newKey = (namedCurve = "P-256") => generateKeyPairSync("ec", { namedCurve }).privateKey;
const pem = newKey().export({ type: "sec1", format: "pem" });

function configured(target, section = {}, overrides = {}, files = {}) {
  const update = { key: "key.pem", version: "1.0.0", ...section };
  const settings = { update, target_overrides: { "*": overrides } };
  return configure(target, folderWith({ "key.pem": pem, "flash.ts": "", "solder.json": settings, ...files }));
}

const planOf = (...args) => planImage(configured(...args));
const inKib = ({ areas }) =>
  Object.values(areas).map(({ origin, size }) => `${(origin & 0xff_ffff) / KIB}+${size / KIB}`);
const EXTERNAL = { externalFlash: "flash.ts", externalSize: "2M" };

// A device in the field has its layout for good, and refuses an image with another. So none of these may ever change.
test.each([
  ["nucleo-f429zi", {}, "0+32 32+32 128+768 896+768 1664+128", "c519e3371d5f950d"],
  ["stm32f4-discovery", {}, "0+32 32+32 128+256 384+256 640+128", "b0f3e444b98cc50a"],
  ["nucleo-f446re", { storeSize: 0 }, "0+32 32+32 128+128 256+128 384+128", "05b4ebdb22885b0b"],
  ["nrf52840-dk", {}, "0+32 32+8 40+468 508+468 976+32", "3a94c525892db92b"],
  ["nrf52840-dk", { slotSize: "64K" }, "0+32 32+8 40+64 104+64 168+4", "063456c02bde41b7"],
  ["nrf52840-dk", EXTERNAL, "0+32 32+8 40+968 0+968 968+64", "2dd8dae86e454080"],
  ["nucleo-f429zi", EXTERNAL, "0+32 32+32 64+1728 0+1728 1728+128", "76abcdc3b3f201c3"],
  [
    "nrf52840-dk",
    { ...EXTERNAL, bootloaderSize: "64K" },
    "0+64 64+8 72+936 0+936 936+60",
    "927c427b3bb51dc1",
  ],
  [
    "nucleo-f429zi",
    { ...EXTERNAL, bootloaderSize: "64K" },
    "0+64 64+192 256+1536 0+1536 1536+128",
    "5f877c1c39c2ad9e",
  ],
  ["nucleo-l476rg", {}, "0+32 32+4 36+470 506+470 976+30", "7f6c68b1549a0913"],
  ["nucleo-g071rb", {}, "0+32 32+4 36+36 72+36 108+4", "ec48d9c738cead35"],
])("%s with %j keeps its layout", (target, section, areas, digest) => {
  const { update } = planOf(target, section);
  expect([inKib(update).join(" "), Buffer.from(update.signing.layout).toString("hex")]).toEqual([
    areas,
    digest,
  ]);
});

test("the areas are whole sectors, apart, clear of the stores, and can be swapped", () => {
  const sizes = fc.array(fc.constantFrom(1, 2, 4, 16, 64), { minLength: 1, maxLength: 12 });
  let placed = 0;
  const property = fc.property(
    sizes,
    fc.nat(400),
    fc.nat(60),
    fc.boolean(),
    (sectors, flash, store, isExternal) => {
      const edges = edgesOf({ origin: 1000, size: flash + 64 }, sectors);
      const externalEdges = isExternal ? edgesOf({ origin: 8, size: 300 }, [4]) : undefined;
      const storeStart = edges.at(-1) - store;
      let areas = {};
      try {
        areas = placeAreas({ edges, externalEdges, storeStart, bootloaderSize: 8, leastSlotSize: 4 });
      } catch (error) {
        return void expect(error.message).toMatch(/^there is no room.* bytes of flash/);
      }
      placed++;
      const { bootloader, journal, primary, secondary, scratch } = areas;
      const own = isExternal ? [bootloader, journal, primary] : Object.values(areas);
      const within = (all, { origin, size }) => all.filter((edge) => edge >= origin && edge <= origin + size);
      for (const [all, regions] of [
        [edges, own],
        [externalEdges ?? edges, [secondary, scratch]],
      ]) {
        const ends = regions.flatMap(({ origin, size }) => [origin, origin + size]);
        expect([ends, ends.every((end) => all.includes(end))]).toEqual([
          ends.toSorted((a, b) => a - b),
          true,
        ]);
      }
      expect(own.at(-1).origin + own.at(-1).size).toBeLessThanOrEqual(storeStart);
      expect([within(edges, journal).length, secondary.size]).toEqual([3, primary.size]);
      const spare = within(externalEdges ?? edges, secondary).map((edge) => edge - secondary.origin);
      const shared = spare.filter((offset) => edges.includes(primary.origin + offset));
      expect(shared.every((offset, index) => offset - (shared[index - 1] ?? 0) <= scratch.size)).toBe(true);
    },
  );
  fc.assert(property, { seed: 23, numRuns: 300 });
  expect(placed).toBeGreaterThan(100);
});

test.each([
  [{ "storage.internalBaseAddress": "0x80000" }, 512],
  [{ "storage.internalSize": "100K" }, 924],
  [{ "storage.rbpInternalSize": "64K" }, 960],
  [{ "update.storeSize": "200K" }, 824],
])("with %j, the slots end just below the store", (overrides, storeKib) => {
  const spare = storeKib * KIB - planOf("nrf52840-dk", {}, overrides).places.slotsEnd;
  expect([spare >= 0, spare < 12 * KIB]).toEqual([true, true]);
});

describe("the section", () => {
  const encrypted = newKey().export({
    type: "pkcs8",
    format: "pem",
    cipher: "aes-128-cbc",
    passphrase: "four",
  });
  const other = newKey("P-384").export({ type: "sec1", format: "pem" });

  test.each([
    [
      "nucleo-f446re",
      {},
      /no room for two slots.*stores 262,144 bytes.*1 of 65,536 bytes, then 1 of 131,072 bytes/,
    ],
    [
      "nucleo-f429zi",
      { slotSize: "200K" },
      /slots of 204,800 bytes.*largest slots that fit have 786,432 bytes/,
    ],
    ["nucleo-f429zi", { bootloaderSize: "4M" }, /no room for two slots/],
    ["nrf52-dk", { ...EXTERNAL, externalSize: "16K" }, /external flash has: 4 of 4,096 bytes/],
    ["nrf52-dk", { externalFlash: "flash.ts" }, /set "externalSize" too/],
    ["nrf52-dk", { ...EXTERNAL, externalFlash: "none.ts" }, /there is no file .*none.ts/],
    ["nrf52-dk", { ...EXTERNAL, bootloaderFlash: "none.ts" }, /there is no file .*none.ts/],
    ["nrf52-dk", { bootloaderFlash: "flash.ts" }, /set "externalFlash" too/],
    ["nrf52-dk", { ...EXTERNAL, externalAddress: 100 }, /inside a sector of 4096/],
    ["nrf52-dk", { key: "none.pem" }, /"key" names no file.*openssl ecparam/],
    ["nrf52-dk", { key: "flash.ts" }, /not in PEM or DER/],
    ["nrf52-dk", { key: "other.pem" }, /must be for ECDSA P-256, but is for secp384r1/],
    ["nrf52-dk", { key: "encrypted.pem" }, /Set SOLDER_KEY_PASSPHRASE/],
    ["nrf52-dk", { key: undefined }, /need a "key" too/],
    ["nrf52-dk", { version: undefined }, /need a "version" too/],
    ["nrf52-dk", { version: "1.0.0-beta" }, /has the form 1.2.3/],
    ["nrf52-dk", { board: "" }, /the board's name/],
    ["nrf52-dk", { slotsize: "64K", verison: "1" }, /no option "verison".*"version"/],
    ["microbit", {}, /cortex-m0 cannot/],
    ["mps2-an386", {}, /no flash that it can write/],
    ["xiao-nrf52840", {}, /target.appStart cannot be set/],
  ])("on %s, %j is refused at its line: %s", (target, section, message) => {
    const attempt = () => planOf(target, section, {}, { "encrypted.pem": encrypted, "other.pem": other });
    expect(attempt).toThrow(message);
    expect(attempt).toThrow(/solder\.json:\d+:\d+: /);
  });

  test("a key that is pasted in place of its path is refused, and not shown", () => {
    const attempt = () => configured("nrf52-dk", { key: pem });
    expect(attempt).toThrow(/the path of a key's file, and not the key/);
    expect(attempt).not.toThrow(pem.split("\n")[1].slice(0, 20));
  });

  test("a null key turns updates off for a target, and Node has none", () => {
    expect([planOf("microbit", {}, { "update.key": null }).update, planOf("node").update]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test("a fault then resets the chip, unless the app says otherwise", () => {
    const valueWith = (overrides) =>
      configured("nrf52-dk", {}, overrides).settings.get("target.resetOnFault").value;
    expect([{}, { "target.resetOnFault": false }, { "update.key": null }].map(valueWith)).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("a package may still be named update, and have options", () => {
    const folder = folderWith({
      "package.json": { dependencies: { updater: "1" } },
      "node_modules/updater/package.json": {},
      "node_modules/updater/solder.json": { name: "update", config: { periodMs: 500 } },
    });
    const configuration = configure("nrf52-dk", folder);
    expect(planImage(configuration).update).toBeUndefined();
    expect(new Constants(configuration, "app").module).toContain(
      "export const update = {\n  periodMs: 500,\n};",
    );
  });

  describe("beside a package named update, with an option named version", () => {
    const files = {
      "key.pem": pem,
      "package.json": { dependencies: { updater: "1" } },
      "node_modules/updater/package.json": {},
      "node_modules/updater/solder.json": { name: "update", config: { version: 3, key: "none" } },
    };
    const target_overrides = { "*": { "update.version": 4 } };

    test("the package keeps its options, and updates stay off", () => {
      const configuration = configure(
        "nrf52-dk",
        folderWith({ ...files, "solder.json": { target_overrides } }),
      );
      expect(planImage(configuration).update).toBeUndefined();
      expect(configuration.settings.get("target.resetOnFault").value).toBe(false);
      expect(new Constants(configuration, "app").module).toContain(
        'update = {\n  version: 4,\n  key: "none",\n};',
      );
      expect(new Constants(configuration, "update").module).not.toContain("slotSize");
    });

    test("the section works too, and a target overrides its option as @update.version", () => {
      const settings = {
        update: { key: "key.pem", version: "1.0.0" },
        target_overrides: { ...target_overrides, "nrf52840-dk": { "@update.version": "2.0.0" } },
      };
      const folder = folderWith({ ...files, "solder.json": settings });
      const versionsOn = (configuration) => [
        planImage(configuration).update.signing.version,
        configuration.settings.get("update.version").value,
      ];
      expect(["nrf52-dk", "nrf52840-dk"].map((target) => versionsOn(configure(target, folder)))).toEqual([
        ["1.0.0", 4],
        ["2.0.0", 4],
      ]);
    });
  });

  test("with no section, what other files set for a package named update that is not installed is passed over", () => {
    const target_overrides = { "*": { "update.key": "abc", "update.version": 3, "update.period": 1 } };
    const folder = folderWith({
      "package.json": { dependencies: { other: "1" } },
      "mbed_app.json": { target_overrides },
      "node_modules/other/package.json": {},
      "node_modules/other/solder.json": { target_overrides },
    });
    expect(planImage(configure("nrf52-dk", folder)).update).toBeUndefined();
  });

  test("an app may still have an option of its own named update", () => {
    const folder = folderWith({ "solder.json": { config: { update: true } } });
    expect(new Constants(configure("node", folder), "app").module).toContain("export const update = true;");
  });
});
