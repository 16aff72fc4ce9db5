// @needs time
import * as suites from "@solder-os/hal/conformance";
import { modelRig } from "@solder-os/sim";
import { describe } from "vitest";
import { timerPacer } from "./nucleo.js";
import { loadBoard } from "./own-board.js";
import { VARIANTS } from "./variants.js";

/** Of the console, the button and the crystals. */
const isFree = ({ pin }) => !/^(PA[23]|PD[56]|PC1[345]|P[FH][01])$/.test(pin);

const boards = [
  ...VARIANTS,
  // As Renode's tests have them.
  { chip: "stm32g0b1re", clock: { rtcCrystal: true } },
  { chip: "stm32f103rc", clock: { rtcCrystal: true } },
  // The least that a board can say, and the slowest core.
  { chip: "stm32f411ce" },
  { chip: "stm32f405rg", clock: { frequency: "16 MHz" } },
  { chip: "stm32g030c8", clock: { frequency: "12 MHz" } },
  { chip: "stm32l431cc", clock: { frequency: "16 MHz" } },
  { chip: "stm32f103c6", clock: { frequency: "8 MHz" } },
];

for (const board of boards) {
  const { createModel, createBoard, tables } = await loadBoard(board);
  const has = (peripheral) => tables.PERIPHERALS.includes(peripheral);
  // The last pin of each timer.
  const pwmPins = new Set(
    new Map(
      tables
        .pwmRoutes()
        .filter(isFree)
        .map(({ unit, pin }) => [unit.name, pin]),
    ).values(),
  );

  describe(`${board.chip} at ${tables.CLOCKS.coreHz / 1e6} MHz`, () => {
    const rig = modelRig(createModel, createBoard);
    suites.clockSuite(rig);
    suites.dispatcherSuite(rig);
    suites.gpioSuite(rig, "PA8");
    suites.pinInterruptSuite(rig, "PB1");
    suites.pinInterruptSuite(rig, "PB12");
    suites.serialSuite(rig, { tx: "PA9", rx: "PA10", cts: "PA11" });
    suites.i2cSuite(rig, { scl: "PB8", sda: "PB9" });
    suites.i2cSlaveSuite(rig, { scl: "PB8", sda: "PB9" });
    suites.spiSuite(rig, { sclk: "PA5", mosi: "PA7", miso: "PA6" });
    suites.spiSlaveSuite(rig, { sclk: "PB3", mosi: "PB5", miso: "PB4", ssel: "PA15" });
    suites.analogInSuite(rig, "PA0");
    if (tables.sampling?.().triggers.length > 0) suites.analogSamplerSuite(rig, "PA0", "PA1");
    if (has("dma")) suites.dmaSuite(rig, timerPacer(Math.min(tables.CLOCKS.coreHz, 2 * tables.CLOCKS.apbHz)));
    for (const pin of pwmPins) suites.pwmSuite(rig, pin);
    suites.tickerSuite(rig, "ticker");
    suites.watchdogSuite(rig);
    suites.powerSuite(rig);
    suites.flashSuite(rig);
    suites.crcSuite(rig);
    suites.pinGroupSuite(rig, ["PB1", "PA8", "PA5", "PB12", "PA6"]);
    if (has("can")) suites.canSuite(rig, { tx: "PA12", rx: "PA11" });
    if (has("analogOut")) {
      for (const { pin } of Object.values(tables.analogOutRoutes()).flat()) suites.analogOutSuite(rig, pin);
    }
    if (has("trace")) suites.traceSuite(rig);
    if (has("lowPowerTicker")) suites.tickerSuite(rig, "lowPowerTicker");
    if (has("rtc")) suites.rtcSuite(rig);
    if (has("random")) suites.randomSuite(rig);
    if (has("ethernet")) suites.emacSuite(rig);
    if (has("qspi")) {
      const firstPins = Object.entries(tables.qspiRoutes()).map(([role, routes]) => [
        role,
        routes.find(isFree).pin,
      ]);
      suites.qspiSuite(rig, Object.fromEntries(firstPins));
    }
  });
}
