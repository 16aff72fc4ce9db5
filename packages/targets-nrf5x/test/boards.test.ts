import { describe, expect, test } from "vitest";
import { NrfWatchdog } from "../src/drivers/watchdog.js";
import { BASE, CLOCK, CLOCK_LFCLKSRC, NVMC, NVMC_CONFIG } from "../src/registers/common.js";
import { boards, start } from "./boards.js";

const sourceOf = (machine) => machine.bus.read32(BASE.CLOCK + CLOCK.LFCLKSRC);

test.each(boards)("$name's flash is read-only again after an erase and after a write", ({ name }) => {
  const { machine, board } = start(name);
  const flash = board.flash();
  const address = flash.size - flash.sectorSize(0);
  const access = () => machine.bus.read32(BASE.NVMC + NVMC.CONFIG);
  expect([flash.erase(address), access()]).toEqual([0, NVMC_CONFIG.WEN_Ren]);
  expect([flash.program(address, new Uint8Array(4)), access()]).toEqual([0, NVMC_CONFIG.WEN_Ren]);
});

describe("the low-frequency clock", () => {
  test.each([
    ["microbit", CLOCK_LFCLKSRC.SRC_RC],
    ["nrf52-dk", CLOCK_LFCLKSRC.SRC_Xtal],
    ["nrf52840-dk", CLOCK_LFCLKSRC.SRC_Xtal],
  ])("of %s is its crystal, if it has one", (name, source) => {
    const { machine, board } = start(name);
    board.rtc();
    expect(sourceOf(machine)).toBe(source);
  });

  test.each([
    ["rc", CLOCK_LFCLKSRC.SRC_RC, true],
    ["synthesized", CLOCK_LFCLKSRC.SRC_Synth, false],
  ])("can be %s, until it runs", (source, setting, allowsDeepSleep) => {
    const { machine, board } = start("nrf52-dk");
    board.useLowFrequencyClock(source);
    board.lowPowerTicker();
    expect([sourceOf(machine), board.power().canDeepSleep()]).toEqual([setting, allowsDeepSleep]);
    expect(() => board.useLowFrequencyClock("crystal")).toThrow("runs already");
  });

  test("cannot be a crystal that the board lacks", () => {
    expect(() => start("microbit").board.useLowFrequencyClock("crystal")).toThrow(
      'microbit has no low-frequency source "crystal": choose "rc" or "synthesized"',
    );
  });
});

test.each([
  ["microbit", "P8", "P0.1, P0.2, P0.3, P0.4, P0.5, P0.6, P0.26, P0.27"],
  ["nrf52-dk", "D7", "P0.2, P0.3, P0.4, P0.5, P0.28, P0.29, P0.30, P0.31"],
])("%s lists its analog pins when given another", (name, pin, candidates) => {
  expect(() => start(name).board.analogIn(pin)).toThrow(
    `${pin} cannot be an analog input. These pins can: ${candidates}`,
  );
});

test("a pin with another job, or one given twice, is refused", () => {
  const { board } = start("nrf52-dk");
  expect(() => board.pwm("P0.21")).toThrow(
    /P0.21 cannot be a PWM output. These pins can: P0.2, .*P0.20, P0.22/,
  );
  expect(() => board.spi({ sclk: "D13", mosi: "P0.25" })).toThrow("P0.25 is given for two signals");
});

test.each(boards)("$name knows that the watchdog caused the reset", ({ name }) => {
  const { machine, board } = start(name);
  machine.onReset = () => {};
  const watchdog = board.watchdog();
  expect(watchdog.causedReset()).toBe(false);
  watchdog.start(10);
  machine.advance(30e6);
  const afterReset = () => new NrfWatchdog(machine.bus).causedReset();
  expect([afterReset(), afterReset()]).toEqual([true, false]);
});

test("a group refuses a pin that it has under two names", () => {
  const { board } = start("nrf52-dk");
  expect(() => board.pinGroup(["D2", "D3", "P0.13"])).toThrow("twice");
  expect(board.pinGroup(["D2", "D3"]).width).toBe(2);
});
