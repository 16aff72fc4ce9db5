import { board } from "@solder-os/board";
import * as suites from "@solder-os/hal/conformance";
import { runCases } from "./rig.js";

const TIM1 = { CR1: 0x4001_0000, DIER: 0x4001_000c, ARR: 0x4001_002c, CCR1: 0x4001_0034 };
const UPDATE_REQUESTS = 1 << 8;

const timerPacer: suites.DmaPacer = {
  request: "TIM1_UP",
  register: TIM1.CCR1,
  start() {
    const { bus } = board.chip();
    bus.write32(TIM1.ARR, 8399);
    bus.write32(TIM1.DIER, UPDATE_REQUESTS);
    bus.write32(TIM1.CR1, 1);
  },
};

await runCases({ uart: "usart1", spi: "spi1", i2c: "i2c1", adcChannel: 4 }, (rig) => {
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, "PA8");
  suites.gpioSuite(rig, "PA8", { pulls: false });
  suites.pinInterruptSuite(rig, "PC12");
  suites.serialSuite(rig, { tx: "PA9", rx: "PA10", cts: "PA11" });
  suites.i2cSuite(rig, { scl: "PB8", sda: "PB9" });
  suites.spiSuite(rig, { sclk: "PA5", mosi: "PA7", miso: "PA6" });
  suites.spiSlaveSuite(rig, { sclk: "PB13", mosi: "PB15", miso: "PB14", ssel: "PB12" });
  suites.analogInSuite(rig, "PA4");
  if (board.has("dma")) {
    suites.analogSamplerSuite(rig, "PA4", "PC0");
    suites.dmaSuite(rig, timerPacer);
  }
  suites.pwmSuite(rig, "PB4");
  suites.tickerSuite(rig, "ticker");
  if (board.has("lowPowerTicker")) suites.tickerSuite(rig, "lowPowerTicker");
  suites.watchdogSuite(rig);
  suites.rtcSuite(rig);
  suites.powerSuite(rig);
  suites.flashSuite(rig);
  suites.crcSuite(rig);
  if (board.has("trace")) suites.traceSuite(rig);
  if (board.has("random")) suites.randomSuite(rig);
  if (board.has("ethernet")) suites.emacSuite(rig);
});
