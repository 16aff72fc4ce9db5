import { Status } from "@solder-os/hal";
import { expect, test } from "vitest";
import { banksOf, FLASH_ORIGIN, flashSizeOf, readChips } from "../src/chips/tables.js";
import { chips } from "../src/chips.js";
import { interruptOfStream } from "../src/dma/stream.js";
import { ETH_FUNCTION, ETH_UNIT } from "../src/drivers/ethernet.js";
import { F4Flash } from "../src/drivers/flash-f4.js";
import * as units from "../src/families/f4/fixed-units.js";
import { BASE, GPIO_STRIDE, IRQ } from "../src/registers.js";
import { sleep } from "./nucleo.js";
import { loadBoard, SUMMARIES, writeModules } from "./own-board.js";

const CHIPS = readChips("stm32f4");

async function start(description, prepare = (_machine) => {}) {
  const { createModel, createBoard } = await loadBoard(description);
  const machine = createModel();
  prepare(machine);
  return { machine, board: createBoard(machine.bus, machine.core) };
}

test("every chip has its units where the drivers take them to be on all", () => {
  for (const chip of CHIPS) {
    const named = Object.fromEntries(chip.units.map((unit) => [unit.name, unit]));
    const interruptsOf = (name) => Object.fromEntries(named[name].interrupts);
    for (const { name, base, interrupt, clockRegister, clockMask } of [...Object.values(units), ETH_UNIT]) {
      if (/^(ETH|TIM2|USART3)$/.test(name) && !named[name]) continue;
      const { enable, interrupts } = named[name];
      expect([named[name].base, BASE.RCC + enable[0], 2 ** enable[1]], chip.name).toEqual([
        base,
        clockRegister,
        clockMask,
      ]);
      expect([-1, ...interrupts.map(([, number]) => number)]).toContain(interrupt);
    }
    for (const { name, base } of chip.units) {
      const port = /^GPIO/.test(name) && BASE.GPIOA + (name.charCodeAt(4) - 65) * GPIO_STRIDE;
      expect(base, `${chip.name} ${name}`).toBe(port || (BASE[name] ?? base));
    }
    expect(interruptsOf("RTC")).toMatchObject({ WKUP: IRQ.RTC_WKUP, ALARM: IRQ.RTC_Alarm });
    for (let stream = 0; stream < 16; stream++) {
      const controller = 1 + (stream >> 3);
      expect(interruptsOf(`DMA${controller}`)[`CH${stream & 7}`]).toBe(
        interruptOfStream(controller, stream & 7),
      );
    }
    // The sampler gives ADC2 the channel that a pin has on ADC1.
    expect((named.ADC2 ?? named.ADC1).signals).toEqual(named.ADC1.signals);
    expect(named.ETH?.signals.filter(([, , alternate]) => alternate !== ETH_FUNCTION) ?? []).toEqual([]);
  }
});

test("the flash driver knows every chip's sectors", () => {
  for (const chip of CHIPS) {
    const flash = new F4Flash(undefined, undefined, flashSizeOf(chip));
    const sizes = [];
    for (let at = FLASH_ORIGIN; at < FLASH_ORIGIN + flash.size; at += sizes.at(-1))
      sizes.push(flash.sectorSize(at));
    expect(sizes, chip.name).toEqual(banksOf(chip).flat());
  }
});

/** The first UART that has both of its pins. */
function consoleOf(chip, housing) {
  const pins = chips.pinsOf(chip, housing);
  const pinOf = (signal) => pins.find(({ functions }) => functions.includes(signal))?.name;
  const choices = ["USART2", "USART1"].map((unit) => ({ tx: pinOf(`${unit}_TX`), rx: pinOf(`${unit}_RX`) }));
  return choices.find(({ tx, rx }) => tx && rx);
}

test("a board can be made for every chip that is listed, in each of its packages", () => {
  const names = { className: "Mine", drivers: "", models: "", board: "" };
  expect(SUMMARIES).toHaveLength(487);
  for (const { name, packages } of SUMMARIES) {
    for (const housing of packages) {
      const board = { chip: name, package: housing, console: consoleOf(name, housing) };
      expect(writeModules("mine", board, names).board).toContain("export class Mine");
    }
  }
});

test("a board has only what it lists", async () => {
  const { board } = await start({ chip: "stm32f411ce" });
  const claimed = ["serial", "can", "random", "qspi", "ethernet", "button", "rtc"].filter((each) =>
    board.has(each),
  );
  expect(claimed).toEqual(["serial"]);
  expect(() => board.led).toThrow('mine has no LED: give it one as "led"');
  expect(() => board.analogIn("PC0")).toThrow(/These pins can: PA0, .*PB1$/);
  expect(() => board.dma("TIM8_UP")).toThrow("TIM8_UP");
});

test("with no 32 kHz crystal, a board keeps time in light sleep, and has that crystal's pins free", async () => {
  const { machine, board } = await start({ chip: "stm32f411ce", led: { pin: "PC14" } });
  const startNs = machine.time.nowNs;
  await machine.run(() => sleep(board, 3_000_000));
  expect((machine.time.nowNs - startNs) / 1e9).toBeCloseTo(3, 3);
  expect(() => board.rtc()).toThrow('set "rtcCrystal"');
  board.led.pin.configureOutput(true, "push-pull");
  expect(machine.pin("PC14").level).toBe(true);
});

test.each([
  ["that starts", () => {}, true],
  ["that is broken", (machine) => machine.pin("PH0").stick(false), false],
])("with a crystal %s, over-drive comes back after stop mode, in time", async (_, prepare, isExternal) => {
  const clock = { crystal: "25 MHz", frequency: "180 MHz", rtcCrystal: true };
  const { machine, board } = await start({ chip: "stm32f446re", clock }, prepare);
  const { onDeepSleep } = machine.core;
  let stops = 0;
  machine.core.onDeepSleep = (asleep) => {
    stops += asleep;
    onDeepSleep(asleep);
  };
  const startNs = machine.time.nowNs;
  await machine.run(() => sleep(board, 1_000_000));
  expect(Math.abs((machine.time.nowNs - startNs) / 1e3 - 1_000_000)).toBeLessThan(150);
  expect(stops).toBeGreaterThan(0);
  expect((machine.bus.read32(BASE.RCC + 4) & (1 << 22)) !== 0).toBe(isExternal);
  let edges = 0;
  board.pwm("PA8").set(100, 50);
  machine.pin("PA8").onEdge(() => edges++);
  machine.advance(10.025e6);
  expect(edges).toBe(200);
});

test("Ethernet reads its PHY at any speed of the core", async () => {
  for (const frequency of [26e6, 34e6, 58e6, 98e6, 148e6]) {
    const ethernet = { txEn: "PB11", txd0: "PB12", txd1: "PB13" };
    const console = { tx: "PA9", rx: "PA10" };
    const { board } = await start({ chip: "stm32f407vg", clock: { frequency }, console, ethernet });
    expect(board.ethernet().powerUp()).toBe(Status.ok);
  }
});
