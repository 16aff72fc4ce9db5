import * as suites from "@solder-os/hal/conformance";
import { modelRig } from "@solder-os/sim";
import { describe } from "vitest";
import { boards } from "./boards.js";

describe.each(boards)("$name", ({ name, createModel, createBoard, pins }) => {
  const rig = modelRig(createModel, createBoard);
  const [a, b, c, d, e, f] = pins;
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, b);
  suites.pinGroupSuite(rig, [a, b, c, d]);
  suites.pinInterruptSuite(rig, b);
  suites.serialSuite(rig, { tx: a, rx: b, cts: c });
  suites.i2cSuite(rig, { scl: a, sda: b });
  suites.spiSuite(rig, { sclk: a, mosi: b, miso: c });
  suites.spiSlaveSuite(rig, { sclk: a, mosi: b, miso: c, ssel: d });
  suites.analogInSuite(rig, a);
  suites.pwmSuite(rig, b);
  suites.tickerSuite(rig, "ticker");
  suites.tickerSuite(rig, "lowPowerTicker");
  suites.watchdogSuite(rig);
  suites.rtcSuite(rig);
  suites.powerSuite(rig);
  suites.flashSuite(rig);
  suites.randomSuite(rig);
  if (name !== "microbit") suites.traceSuite(rig);
  if (name === "nrf52840-dk") suites.qspiSuite(rig, { sclk: a, ssel: b, io0: c, io1: d, io2: e, io3: f });
});
