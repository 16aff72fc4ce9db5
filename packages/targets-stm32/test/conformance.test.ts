import * as suites from "@solder-os/hal/conformance";
import { modelRig } from "@solder-os/sim";
import { describe } from "vitest";
import * as f429 from "../src/sim/nucleo-f429zi.js";
import * as nucleo from "../src/sim/nucleo-f446re.js";
import * as qemu from "../src/sim/qemu-stm32f405.js";
import { timerPacer } from "./nucleo.js";
import { loadBoard } from "./own-board.js";

const wide = await loadBoard({ chip: "stm32f446ze" });

describe("nucleo-f446re", () => {
  const rig = modelRig(nucleo.createModel, nucleo.createBoard);
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, "D7");
  suites.pinInterruptSuite(rig, "PB1");
  suites.pinInterruptSuite(rig, "PC12");
  suites.serialSuite(rig, { tx: "PA9", rx: "PA10", cts: "PA11" });
  suites.serialSuite(rig, { tx: "PC10", rx: "PC11", rts: "PA15", cts: "PB0", parity: "odd", stopBits: 2 });
  suites.i2cSuite(rig, { scl: "D15", sda: "D14" });
  suites.i2cSlaveSuite(rig, { scl: "PA8", sda: "PC9" });
  suites.spiSuite(rig, { sclk: "D13", mosi: "D11", miso: "D12" });
  suites.spiSuite(rig, { sclk: "PC10", mosi: "PC12", miso: "PC11", ssel: "PD2" });
  suites.spiSlaveSuite(rig, { sclk: "PB13", mosi: "PB15", miso: "PB14", ssel: "PB12" });
  suites.analogInSuite(rig, "A0");
  suites.analogSamplerSuite(rig, "A0", "A1");
  suites.dmaSuite(rig, timerPacer(84e6));
  suites.analogInSuite(rig, "PC5");
  suites.analogOutSuite(rig, "A2");
  suites.canSuite(rig, { tx: "D14", rx: "D15" });
  suites.pinGroupSuite(rig, ["D2", "D3", "D4", "D7", "D8"]);
  for (const pin of ["D6", "PA11", "PB15"]) suites.pwmSuite(rig, pin);
  suites.tickerSuite(rig, "ticker");
  suites.tickerSuite(rig, "lowPowerTicker");
  suites.watchdogSuite(rig);
  suites.rtcSuite(rig);
  suites.powerSuite(rig);
  suites.flashSuite(rig);
  suites.crcSuite(rig);
  suites.traceSuite(rig);
});

describe("nucleo-f429zi", () => {
  const rig = modelRig(f429.createModel, f429.createBoard);
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, "D7");
  suites.pinInterruptSuite(rig, "D2");
  suites.serialSuite(rig, { tx: "D1", rx: "D0", cts: "PG15" });
  suites.i2cSuite(rig, { scl: "PF1", sda: "PF0" });
  suites.i2cSlaveSuite(rig, { scl: "PF1", sda: "PF0" });
  suites.spiSuite(rig, { sclk: "D13", mosi: "D11", miso: "D12" });
  suites.spiSlaveSuite(rig, { sclk: "PD3", mosi: "PB15", miso: "PC2", ssel: "PB12" });
  suites.analogInSuite(rig, "A0");
  suites.analogSamplerSuite(rig, "A0", "A1");
  suites.dmaSuite(rig, timerPacer(84e6));
  suites.analogOutSuite(rig, "PA4");
  suites.canSuite(rig, { tx: "PD1", rx: "PD0" });
  suites.pinGroupSuite(rig, ["D2", "D3", "D4", "D7", "D8"]);
  suites.pwmSuite(rig, "D6");
  suites.tickerSuite(rig, "ticker");
  suites.tickerSuite(rig, "lowPowerTicker");
  suites.watchdogSuite(rig);
  suites.rtcSuite(rig);
  suites.powerSuite(rig);
  suites.flashSuite(rig);
  suites.crcSuite(rig);
  suites.traceSuite(rig);
  suites.randomSuite(rig);
  suites.emacSuite(rig);
});

describe("Ethernet on a link of 10 Mbit/s and half duplex", () => {
  function createModel() {
    const machine = f429.createModel();
    machine.ethernet.mode = { megabits: 10, fullDuplex: false };
    return machine;
  }
  suites.emacSuite(modelRig(createModel, f429.createBoard));
});

describe("an STM32F446 in a package that has QSPI's io2", () => {
  const rig = modelRig(wide.createModel, wide.createBoard);
  suites.qspiSuite(rig, { sclk: "PB2", ssel: "PB6", io0: "PC9", io1: "PC10", io2: "PE2", io3: "PA1" });
});

describe("qemu-stm32f405", () => {
  const rig = modelRig(qemu.createModel, qemu.createBoard);
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, "PI15");
  suites.serialSuite(rig, { tx: "PA2", rx: "PA3" });
  suites.powerSuite(rig);
});
