// @needs renode
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { configure } from "../src/config/configure.js";
import { planLayout } from "../src/firmware/layout.js";
import { BuildError, build, listTargets } from "../src/index.js";
import { parseHertz } from "../src/targets/board-description.js";
import { folderWith, solder } from "./harness.js";
import { WITH_RENODE } from "./renode/harness.js";

const MINE = { chip: "stm32f411ce", console: { tx: "PA9", rx: "PA10" }, led: { pin: "PC13" } };
const APP = `import { board } from "@solder-os/board";
board.led.pin.configureOutput(true, "push-pull");
const startUs = board.clock.nowUs();
setTimeout(() => console.log(board.name, board.has("rtc"), Math.round((board.clock.nowUs() - startUs) / 1e5)), 500);`;

const folderFor = (mine, files = {}) =>
  folderWith({ "solder.json": JSON.stringify({ targets: { mine } }, null, 1), "main.ts": APP, ...files });
const mineIn = (folder) => listTargets(folder).find(({ name }) => name === "mine");

test("a board's chip gives it its core, memories and names for probes", () => {
  expect(mineIn(folderFor({ ...MINE, chip: "STM32F411CE", ram: { size: "64K" } }))).toMatchObject({
    core: "cortex-m4",
    fpu: true,
    flash: { origin: 0x0800_0000, size: 512 * 1024 },
    ram: { origin: 0x2000_0000, size: 64 * 1024 },
    interruptCount: 86,
    programmer: { openocd: ["interface/stlink.cfg", "target/stm32f4x.cfg"], probeRs: "STM32F411CEUx" },
  });
});

test("an app behind a UF2 bootloader ends where that stops writing", () => {
  const appFlashOf = (target, cwd) => {
    const { target: board, settings } = configure(target, cwd);
    return planLayout(board, settings).target.flash;
  };
  const behind = (overrides) =>
    folderFor({
      chip: "nrf52833",
      console: { tx: "P0.6", rx: "P0.8" },
      traits: ["uf2Bootloader"],
      overrides,
    });
  const start = { "target.appStart": "0x26000" };
  expect(appFlashOf("mine", behind(start))).toEqual({ origin: 0x2_6000, size: 0x6_d000 - 0x2_6000 });
  expect(appFlashOf("xiao-nrf52840", folderWith())).toEqual({ origin: 0x2_7000, size: 780 * 1024 });
  expect(() => appFlashOf("mine", behind({ ...start, "target.appSize": "300K" }))).toThrow(
    "outside the flash",
  );
  for (const overrides of [{}, { "target.appStart": 0 }])
    expect(() => appFlashOf("mine", behind(overrides))).toThrow(
      /mine starts with its bootloader.* Set "target.appStart"/,
    );
});

test("such a board builds, and runs on its model with a power report", async () => {
  const cwd = folderFor(MINE);
  const app = await build({ entry: join(cwd, "main.ts"), target: "mine", out: cwd });
  expect(readFileSync(app.file).includes("mine")).toBe(true);
  const { stdout, stderr } = await solder("run main.ts -t mine --sim --power power.json".split(" "), { cwd });
  expect(stdout, stderr).toBe("mine false 5\n");
  expect(JSON.parse(readFileSync(join(cwd, "power.json"), "utf8")).deepSleepShare).toBe(0);
});

test("a board that changes a Nucleo's wiring gets modules of its own, and one that does not shares the Nucleo's", async () => {
  const cwd = folderFor({
    inherits: "nucleo-f446re",
    clock: { frequency: "180MHz" },
    console: { tx: "D8", rx: "pa_10" },
  });
  expect((await solder("run main.ts -t mine --sim".split(" "), { cwd })).stdout).toBe("mine true 5\n");
  expect(mineIn(cwd).renode).toMatchObject({
    console: "usart1",
    description: expect.stringContaining("90000000"),
  });
  const plain = mineIn(folderFor({ inherits: "nucleo-f446re", stackSize: "8K" }));
  expect([plain.module, plain.generated]).toEqual([expect.stringMatching(/nucleo-f446re\.js$/), undefined]);
});

test("a board may name its chip and bring its own module", () => {
  const folder = folderFor({ chip: "stm32f401cc", module: "./board.ts" });
  expect(mineIn(folder)).toMatchObject({
    module: join(folder, "board.ts"),
    model: undefined,
    core: "cortex-m4",
  });
});

test("a board's storage sets the options of that name, and its chip's labels choose overrides", () => {
  const targets = { mine: { ...MINE, storage: { internalSize: "256K" } } };
  const folder = folderWith({
    "solder.json": { targets, target_overrides: { STM32F411xE: { "target.stackSize": 4096 } } },
  });
  const { settings, warnings } = configure("mine", folder);
  const values = ["storage.internalSize", "target.stackSize"].map((name) => settings.get(name).value);
  expect([values, warnings, configure("microbit", folder).warnings]).toEqual([[262_144, 4096], [], []]);
});

test.each([
  ["NUCLEO_F401RE", "nucleo-f401re"],
  ["BLACKPILL_F411CE", "blackpill-f411ce"],
  ["NUCLEO_G071RB", "nucleo-g071rb"],
  ["NUCLEO_L476RG", "nucleo-l476rg"],
  ["NUCLEO_F103RB", "nucleo-f103rb"],
  ["BLUEPILL_F103C8", "bluepill-f103c8"],
  ["DISCO_F407VG", "stm32f4-discovery"],
])("Mbed's %s is %s", (name, target) => {
  expect(configure(name, folderWith()).target.name).toBe(target);
});

test.each([
  [{ chip: "stm32f411ec" }, "chip", /chip "stm32f411ec". Did you mean "stm32f411/],
  [{ chip: "STM32F411CEU6TR" }, "chip", 'Did you mean "stm32f411ce"?'],
  [{ chip: "stm32h743zi" }, "chip", '"solder chips" lists'],
  [{ chip: undefined, inherits: "microbit" }, "console", 'is for a board that names its "chip"'],
  [{ package: "LQFP64" }, "package", "Choose from: UFQFPN48, WLCSP49."],
  [
    { led: { pin: "PD13" } },
    "pin",
    /in UFQFPN48 has no pin "PD13". It has PA0 to PB10, .* Did you mean "P.13"/,
  ],
  [{ led: { pin: "PA9" } }, "pin", 'PA9 is taken by "console.tx"'],
  [{ led: { pin: "PC14" }, clock: { rtcCrystal: true } }, "pin", 'PC14 is taken by "clock.rtcCrystal"'],
  [{ led: "PC13" }, "led", "must be an object with pin, activeLow"],
  [{ console: undefined }, "mine", 'a board needs "console" with its "tx" and "rx"'],
  [{ console: { tx: "PA8", rx: "PA10" } }, "tx", "PA8 cannot be a UART's tx. These pins can: PA2, PA9,"],
  [{ console: { tx: "PA9", rx: "PA3" } }, "rx", "beside PA9. These pins can: PA10, PB3, PB7."],
  [{ clock: { frequency: "101 MHz" } }, "frequency", 'The nearest that works is "100 MHz"'],
  [{ clock: { crystal: 25 } }, "crystal", 'with its unit, such as "25 MHz"'],
  [{ clock: { crystal: "8 MHz", input: "8 MHz" } }, "crystal", "but not both"],
  [{ clock: { crystl: "8 MHz" } }, "crystl", 'Did you mean "crystal"?'],
  [{ button: { pin: "PA0", pull: "high" } }, "pull", '"none", "up" or "down"'],
  [{ pins: { PA1: "PA0" } }, "PA1", "is how the chip names a pin"],
  [{ pins: { "a.b": "PA0" } }, "a.b", "must be a letter, and then"],
  [{ ethernet: {} }, "ethernet", "the STM32F411CE has no Ethernet"],
  [{ chip: "stm32f429zi", ethernet: {} }, "ethernet", 'Give "txEn" as one of: PB11, PG11.'],
])("refuses %j at the line of %s", (fields, key, message) => {
  const folder = folderFor({ ...MINE, ...fields });
  const file = join(folder, "solder.json");
  const line =
    readFileSync(file, "utf8")
      .split("\n")
      .findIndex((text) => text.includes(`"${key}":`)) + 1;
  expect(() => listTargets(folder)).toThrow(message);
  expect(() => listTargets(folder)).toThrow(`${file}:${line}:`);
});

test("any value in a board's fields gives a board or an error with its place", () => {
  const keys = ["pin", "tx", "rx", "crystal", "frequency", "activeLow", "__proto__", "constructor"];
  const leaf = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom("PA0", "8 MHz", "toString"));
  const value = fc.oneof(leaf, fc.dictionary(fc.constantFrom(...keys), leaf));
  const field = fc.constantFrom("chip", "package", "clock", "console", "led", "button", "pins", "ethernet");
  const property = fc.property(field, value, (name, given) => {
    try {
      configure("mine", folderFor({ ...MINE, [name]: given }));
    } catch (error) {
      expect([error instanceof BuildError, error.message]).toEqual([
        true,
        expect.stringMatching(/solder\.json:\d+:/),
      ]);
    }
  });
  fc.assert(property, { seed: 19, numRuns: 80 });
});

test("reads a frequency in any of its spellings", () => {
  const property = fc.property(fc.integer({ min: 1000, max: 500e6 }), (hertz) => {
    const spellings = [hertz, `${hertz}`, `${hertz} Hz`, `${hertz / 1e3}kHz`, ` ${hertz / 1e6} MHZ `];
    expect(spellings.map(parseHertz)).toEqual(spellings.map(() => hertz));
  });
  fc.assert(property, { seed: 19 });
  expect(["8,5 MHz", "-8 MHz", "MHz", true].map(parseHertz)).toEqual(Array(4).fill(undefined));
});

test("solder chips lists, searches, and shows a chip's pins", async () => {
  const cwd = folderWith();
  const chips = (...words) => solder(["chips", ...words], { cwd });
  const all = JSON.parse((await chips("--json")).stdout);
  expect(all.find(({ name }) => name === "stm32f446re")).toMatchObject({
    peripherals: expect.arrayContaining(["USART1", "QUADSPI"]),
    unsupported: expect.arrayContaining(["CAN2", "FMPI2C1"]),
  });
  const unitsOf = (chip) => all.find(({ name }) => name === chip);
  expect([unitsOf("nrf52840").peripherals, unitsOf("nrf52832").unsupported]).toEqual(
    Array(2).fill(expect.arrayContaining(["RADIO", "TIMER4"])),
  );
  expect(unitsOf("nrf52840").unsupported).not.toContain("RADIO");
  expect((await chips("Cortex-M0+", "so8")).stdout).toContain("stm32g031j6");
  expect((await chips("l4", "usb")).stderr).toContain('Some have "usb", but Solder has no driver for it.');
  expect((await chips("f407", "LQFP100", "eth")).stdout.match(/^stm\w+/gm)).toEqual([
    "stm32f407ve",
    "stm32f407vg",
  ]);
  expect((await chips("STM32F411CE")).stdout).toMatch(/^PA9 +30 +TIM1_CH2 USART1_TX .*\(I2C3_SMBA\)/m);
  expect(await chips("stm32f411cf")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean"),
  });
});

test.for([
  ["on its internal oscillator", MINE],
  [
    "in over-drive",
    { ...MINE, chip: "stm32f429zi", clock: { crystal: "25 MHz", frequency: "180 MHz", rtcCrystal: true } },
  ],
])("such a board keeps Renode's time, %s", WITH_RENODE, async ([, mine], context) => {
  if (mine !== MINE) skipUnlessSampled(context, { oneIn: 5, orChanged: ["packages/targets-stm32/renode"] });
  const cwd = folderFor(mine, { "main.ts": 'setInterval(() => console.log("tick"), 20);' });
  const { stdout, stderr } = await solder("run main.ts -t mine --renode --duration 515".split(" "), { cwd });
  expect(stdout, stderr).toBe("tick\n".repeat(25));
});
