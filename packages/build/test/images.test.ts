// @needs srecord
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import MemoryMap from "nrf-intel-hex";
import { decodeBlock, uf2Families } from "uf2";
import { describe, expect, test } from "vitest";
import { configure } from "../src/config/configure.js";
import { parseHex } from "../src/firmware/intel-hex.js";
import { needsBootloader, planLayout } from "../src/firmware/layout.js";
import { link } from "../src/firmware/link.js";
import { build } from "../src/index.js";
import { folderWith, runCaptured, solder } from "./harness.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const overriding = (overrides) => ({ "solder.json": { target_overrides: { "*": overrides } } });
const filled = (size, byte) => new Uint8Array(size).fill(byte);
const hexOf = (blocks) => new MemoryMap(blocks).asHexString();

function layoutOf(name, overrides, files = {}) {
  const { target, settings } = configure(name, folderWith({ ...overriding(overrides), ...files }));
  return planLayout(target, settings);
}

/** What srecord reads from a HEX file between two addresses. */
function readBySrecord(file, start, end) {
  const range = [String(start), String(end)];
  const filters = ["-crop", ...range, "-fill", "0xff", ...range, "-offset", `-${start}`];
  return execFileSync("srec_cat", [file, "-intel", ...filters, "-o", "-", "-binary"]);
}

function compileBootloader(folder, { origin, appStart, forward, format }) {
  const flags = [
    "-mcpu=cortex-m0",
    "-mthumb",
    "-Os",
    "-nostdlib",
    `-DAPP=${appStart}`,
    `-DFORWARD=${forward}`,
  ];
  const places = `-Wl,-n,-e,boot,--section-start=.vectors=${origin.toString(16)},-Ttext=${(origin + 512).toString(16)}`;
  execFileSync("arm-none-eabi-gcc", [...flags, places, here("bootloader.c"), "-o", "boot.elf"], {
    cwd: folder,
  });
  execFileSync("arm-none-eabi-objcopy", ["-O", format, "boot.elf", "boot loader"], { cwd: folder });
}

test.each([
  { target: "microbit", origin: 0, appStart: 0x400, forward: 1, format: "ihex" },
  { target: "qemu-stm32f405", origin: 0x0800_0000, appStart: 0x0800_4000, forward: 0, format: "binary" },
])("on $target, an app behind a bootloader gets its interrupts and knows its place", async (board) => {
  const folder = folderWith({
    ...overriding({ "target.bootloader": "boot loader", "target.bootloaderRam": 8 }),
    "main.ts": readFileSync(here("apps/relocated.ts")),
    "interrupt.ts": readFileSync(here("apps/interrupt.ts")),
  });
  compileBootloader(folder, board);
  const app = await build({ entry: join(folder, "main.ts"), target: board.target, out: folder });
  const end = board.appStart + app.memory.flash;
  const stdout =
    "disabled: 0\nenabled: 1\nmasked: 1\nrestored: 2\nevent: false\n" +
    `firmware: ${board.appStart} ${end}, kept: ${0xb007}\n`;
  const raw = join(folder, "firmware.bin");
  for (const file of [app.file, app.emulatorFile])
    expect(await runCaptured({ ...app, file })).toEqual({ status: 0, stdout, log: "" });
  const whole = readBySrecord(
    join(folder, "firmware.hex"),
    board.origin,
    app.target.flash.origin + app.target.flash.size,
  );
  expect(whole.equals(readFileSync(app.emulatorFile))).toBe(true);
  expect(readBySrecord(join(folder, "firmware.hex"), board.origin, end).equals(readFileSync(raw))).toBe(true);
});

const NRF52_FAMILY = uf2Families.find(({ shortName }) => shortName === "NRF52").id;
const INFO = Buffer.from("dbe5b15100600000", "hex");
const softDevice = filled(0x3100, 0x5d);
softDevice.set(INFO, 0x2004);
/** Shaped as Nordic's are: an MBR, a SoftDevice that wants the app at 0x6000, a bootloader at the top, and UICR. */
const NORDIC = {
  "sd.hex": hexOf([
    [0, filled(0xb00, 0x4d)],
    [0x1000, softDevice],
    [0x7_8000, filled(64, 0xb0)],
    [0x1000_1014, filled(4, 0x0c)],
  ]),
};
const withSoftDevice = (overrides) =>
  layoutOf("nrf52-dk", { "target.bootloader": "sd.hex", ...overrides }, NORDIC);

describe.each([
  { label: "S132_FULL", flash: [0x6000, 0x7_8000], ram: 8, parts: [0, 0x1000, 0x7_8000, 0x1000_1014] },
  { label: "S132_OTA", flash: [0x6000, 0x7_8000], ram: 8, parts: [0x1000] },
  { label: "S132_MBR", flash: [0x1000, 0x8_0000], ram: 8, parts: [0] },
  { label: "NONE", flash: [0, 0x8_0000], ram: 0, parts: [] },
])("SOFTDEVICE_$label", ({ label, flash: [start, end], ram, parts }) => {
  test("places the app, and gives HEX, BIN and UF2 files that independent readers find equal", async () => {
    const layout = withSoftDevice({ "target.extra_labels_add": [`SOFTDEVICE_${label}`] });
    expect(layout.target.flash).toEqual({ origin: start, size: end - start });
    expect(layout.target.ram).toEqual({ origin: 0x2000_0000 + ram, size: 0x1_0000 - ram });
    expect(needsBootloader(layout)).toBe(label === "S132_OTA");

    const macros = ["RAM_BYTES=4", "FLASH_BYTES=3", "DEPTH=1", "LAST_INTERRUPT=1"].map(
      (macro) => `-D${macro}`,
    );
    const runtime = { sources: [], flags: ["-Os", "-nostartfiles", ...macros], libraries: [] };
    const { files } = await link(
      { source: readFileSync(here("stand-in.c"), "utf8"), parts: [] },
      runtime,
      layout,
    );
    const hex = join(folderWith(Object.fromEntries(files)), "firmware.hex");
    const report = execFileSync("srec_info", [hex, "-intel"], { encoding: "utf8" });
    const starts = Array.from(report.matchAll(/([\dA-F]+) - /g), ([, address]) =>
      Number.parseInt(address, 16),
    );
    expect(starts).toEqual([...parts, start].sort((a, b) => a - b));

    const raw = files.get("firmware.bin");
    expect(readBySrecord(hex, starts[0], starts[0] + raw.length).equals(raw)).toBe(true);
    const programmed = Buffer.alloc(0x8_0000, 0xff);
    const uf2 = files.get("firmware.uf2");
    for (let offset = 0; offset < uf2.length; offset += 512) {
      const block = decodeBlock(Uint8Array.from(uf2.subarray(offset, offset + 512)));
      const numbers = { blockNumber: offset / 512, totalBlocks: uf2.length / 512 };
      expect(block).toMatchObject({ ...numbers, flags: 0x2000, boardFamily: NRF52_FAMILY });
      programmed.set(block.payload, block.flashAddress);
    }
    expect(readBySrecord(hex, 0, 0x8_0000).equals(programmed)).toBe(true);
  });
});

test.each([
  [
    { "target.appStart": "0x4000" },
    "OVERLAP",
    "The free flash is 0x6000 to 0x78000, and 0x79000 to 0x80000.",
  ],
  [{ "target.appSize": "480K" }, "OVERLAP", "an app from 0x6000 to 0x7e000 would overlap"],
  [{ "target.bootloaderRam": "64K" }, "OVERLAP", "leaves the app none"],
  [{ "target.appStart": "0x6008" }, "BAD_CONFIG", "Start the app at 0x6100."],
  [{ "target.appStart": "1M" }, "BAD_CONFIG", "outside the flash"],
  [{ "target.appStart": "32K", "target.appOffset": "64K" }, "BAD_CONFIG", "disagree"],
  [
    { "target.labels": ["SOFTDEVICE_NONE", "SOFTDEVICE_S132_OTA"] },
    "BAD_CONFIG",
    "OTA and NONE. Remove one.",
  ],
  [{ "target.arrangement": "OTA", "target.bootloader": null }, "BAD_CONFIG", 'Set "target.bootloader"'],
  [{ "target.arrangement": "MBR", "target.mbrSize": null }, "BAD_CONFIG", 'Set "target.mbrSize"'],
  [{ "target.bootloader": "gone.hex" }, "BAD_BOOTLOADER", "there is no such file"],
  [{ "target.bootloader": "solder.json" }, "BAD_BOOTLOADER", "neither Intel HEX nor a raw image"],
])("refuses %j", (overrides, code, message) => {
  const attempt = () => withSoftDevice(overrides);
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(/solder\.json:1:\d+: /) }),
  );
});

test.each([
  [
    "is for a larger chip",
    "nrf52-dk",
    hexOf([[0xf_4000, filled(4, 1)]]),
    "bytes at 0xf4000, outside the flash",
  ],
  ["is for another family", "nucleo-f446re", NORDIC["sd.hex"], "no bytes in the flash of nucleo-f446re"],
  ["is cut short", "nrf52-dk", NORDIC["sd.hex"].replace(":00000001FF", ""), "no end-of-file record"],
  ["is damaged", "nrf52-dk", NORDIC["sd.hex"].replace("4D4D", "4D4E"), "line 2 has a wrong checksum"],
  [
    "is two files in one",
    "nrf52-dk",
    `${NORDIC["sd.hex"]}\n${NORDIC["sd.hex"]}`,
    "follows the end-of-file record",
  ],
])("refuses a bootloader that %s", (_, target, text, message) => {
  expect(() => layoutOf(target, { "target.bootloader": "b.hex" }, { "b.hex": text })).toThrow(message);
});

test("an app starts at the sector after the bootloader, where sectors differ, in a file as Windows saves it", () => {
  const text = `\ufeff${hexOf([[0x0800_0000, filled(0x1_0001, 1)]]).toLowerCase()}\n\n`.replaceAll(
    "\n",
    " \r\n",
  );
  const files = { "boot/B.HEX": Buffer.from(text, "utf16le") };
  const { target } = layoutOf("nucleo-f446re", { "target.bootloader_img": "boot\\B.HEX" }, files);
  expect(target.flash.origin).toBe(0x0802_0000);
});

test("reads what srecord writes", () => {
  const property = fc.property(
    fc.nat(0x1fff_0000),
    fc.uint8Array({ minLength: 1, size: "large" }),
    (address, bytes) => {
      const flags = ["-", "-binary", "-offset", String(address), "-o", "-", "-intel"];
      const text = execFileSync("srec_cat", flags, { input: bytes, encoding: "utf8" });
      expect(parseHex(text)).toEqual([{ address, bytes: Buffer.from(bytes) }]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25, examples: [[0xfff0, filled(40, 1)]] });
});

test("images are the same from any folder to any other, and none outlives a failed build", async () => {
  const [app, elsewhere] = [folderWith({ "main.ts": 'console.log("é");' }), folderWith()];
  await solder(["build", "main.ts", "-t", "microbit", "-o", ".", "--no-cache"], { cwd: app });
  await solder(["build", join(app, "main.ts"), "-t", "microbit", "-o", "a=b/ç d", "--no-cache"], {
    cwd: elsewhere,
  });
  for (const name of ["elf", "hex", "bin", "uf2"].map((extension) => `firmware.${extension}`)) {
    expect(readFileSync(join(app, name)).equals(readFileSync(join(elsewhere, "a=b/ç d", name))), name).toBe(
      true,
    );
  }
  const broken = join(folderWith({ "main.ts": "let = ;" }), "main.ts");
  await expect(build({ entry: broken, target: "microbit", out: app })).rejects.toThrow("main.ts:1");
  expect(existsSync(join(app, "firmware.hex"))).toBe(false);
});
