import { readFileSync } from "node:fs";
import { Status } from "@solder-os/hal";
import * as suites from "@solder-os/hal/conformance";
import { modelRig, PowerMeter } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { chips } from "../src/chips.js";
import { CLOCK, BASE as COMMON_BASE } from "../src/registers/common.js";
import { BASE, UICR } from "../src/registers/nrf52.js";
import { loadBoard, makeBoard } from "./own-board.js";

const { targets } = JSON.parse(readFileSync(new URL("../solder.json", import.meta.url), "utf8"));
const microbit = await loadBoard(targets["microbit-v2"]);
const xiao = await loadBoard(targets["xiao-nrf52840"]);
const plain = await loadBoard({ chip: "nrf52832" });

function start({ createModel, createBoard }) {
  const machine = createModel();
  return { machine, board: createBoard(machine.bus, machine.core) };
}

describe("deep sleep with no slow crystal", () => {
  const alarmAt = (board, dueUs) => new Promise((resolve) => board.clock.createAlarm(resolve).set(dueUs));

  function startCalibrating() {
    const { machine, board } = start(microbit);
    const calibrationsMs = [];
    const write32 = machine.bus.write32.bind(machine.bus);
    machine.bus.write32 = (address, value) => {
      if (address === COMMON_BASE.CLOCK + CLOCK.TASKS_CAL) calibrationsMs.push(machine.time.nowNs / 1e6);
      write32(address, value);
    };
    return { machine, board, calibrationsMs };
  }

  test("needs no call from the app, wakes on time, and calibrates the RC oscillator every 8 s", async () => {
    const { machine, board, calibrationsMs } = startCalibrating();
    const meter = new PowerMeter(machine);
    const startUs = machine.time.nowNs / 1000 - board.clock.nowUs();
    await machine.run(() => alarmAt(board, 60e6));
    expect(Math.abs(machine.time.nowNs / 1000 - startUs - 60e6)).toBeLessThan(200);
    expect(meter.report().deepSleepShare).toBeGreaterThan(0.99);
    expect(calibrationsMs.map((ms) => Math.round(ms / 1000))).toEqual([0, 8, 16, 24, 32, 40, 48, 56]);
  });

  test("holds up no alarm for a calibration, and shares it with the RTC", async () => {
    const { machine, board, calibrationsMs } = startCalibrating();
    await machine.run(() => alarmAt(board, 8000));
    expect([board.clock.nowUs() < 8100, calibrationsMs.length]).toEqual([true, 1]);
    board.rtc();
    expect([board.clock.nowUs() > 17_000, calibrationsMs.length]).toEqual([true, 1]);
  });

  test("calibrates before the first sleep after a long time awake", async () => {
    const { machine, board, calibrationsMs } = startCalibrating();
    await machine.run(() => alarmAt(board, 1e6));
    machine.advance(3000e9);
    await machine.run(() => alarmAt(board, board.clock.nowUs() + 1e6));
    expect(calibrationsMs.length).toBe(2);
  });
});

// The other two chips pass these as the DKs.
describe("an nRF52833 with no slow crystal", () => {
  const rig = modelRig(microbit.createModel, microbit.createBoard);
  const [a, b, c, d] = ["P0", "P16", "P8", "P14"];
  suites.clockSuite(rig);
  suites.dispatcherSuite(rig);
  suites.gpioSuite(rig, b);
  suites.pinInterruptSuite(rig, b);
  suites.serialSuite(rig, { tx: a, rx: b, cts: c });
  suites.i2cSuite(rig, { scl: "SCL", sda: "SDA" });
  suites.spiSuite(rig, { sclk: a, mosi: b, miso: c });
  suites.i2cSlaveSuite(rig, { scl: a, sda: b });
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
  suites.traceSuite(rig);
  suites.radioSuite(rig);
});

test("the chips are listed with their memories and pins", () => {
  const rows = chips.list().map(({ name, flashSize, ramSize }) => [name, flashSize >> 10, ramSize >> 10]);
  expect(rows).toEqual([
    ["nrf52832", 512, 64],
    ["nrf52833", 512, 128],
    ["nrf52840", 1024, 256],
  ]);
  const pins = chips.pinsOf("nrf52833", "AQFN73");
  expect(pins.at(-1).name).toBe("P1.9");
  expect([1, 2, 9, 18].map((number) => pins[number].functions)).toEqual([
    ["XL2"],
    ["AIN0"],
    ["NFC1"],
    ["RESET"],
  ]);
});

test("a board that names no LED and no button has none", () => {
  const { board } = start(plain);
  expect([board.has("button"), board.has("pwm"), board.has("qspi")]).toEqual([false, true, false]);
  expect(() => board.led).toThrow('mine has no LED: give it one as "led"');
});

test("the antenna's pins become GPIO only where the board asks for that", () => {
  const isProtected = ({ machine }) => (machine.bus.read32(BASE.UICR + UICR.NFCPINS) & 1) === 1;
  expect([microbit, xiao].map(start).map(isProtected)).toEqual([false, true]);
  expect(() => start(xiao).board.pwm("P0.9")).toThrow("P0.9");
});

test("the micro:bit's LED lies between a row and a column", () => {
  const { pin, common } = start(microbit).board.led;
  expect([pin.number, common.number]).toEqual([21, 28]);
});

test("the flash port stops short of a UF2 bootloader", () => {
  const flash = start(xiao).board.flash();
  expect([flash.erase(0xf_3000), flash.erase(0xf_4000)]).toEqual([Status.ok, Status.invalidArgument]);
});

test("an alias names its pin in the app, and Mbed's spelling serves in the fields", async () => {
  const { board } = start(
    await loadBoard({ chip: "nrf52840", pins: { SD_CS: "p1_04" }, button: { pin: "SD_CS" } }),
  );
  expect([board.pin("SD_CS").number, board.button.pin]).toEqual([36, "P1.4"]);
  expect(board.pinNames()).toContain("SD_CS");
});

test.for([
  [{ led: { pin: "P1.10" } }, 'the nRF52833 has no pin "P1.10". It has P0.0 to P1.9.'],
  [{ led: { pin: "P0.06" } }, 'P0.6 is taken by "console.tx"'],
  [{ led: { pin: "P0.9" } }, 'unless "traits" has "gpioOnNfcPins"'],
  [{ led: { pin: "P0.0" }, clock: { rtcCrystal: true } }, 'P0.0 is taken by "clock.rtcCrystal"'],
  [{ button: { pin: "P0.18" }, traits: ["resetButton"] }, 'taken by the trait "resetButton"'],
  [{ clock: { frequency: "48 MHz" } }, "frequency is always 64 MHz"],
  [{ clock: { input: "32 MHz" } }, "takes only a crystal"],
  [{ ethernet: {} }, "has no Ethernet"],
  [{ traits: ["dcdc"] }, '"dcdc" is unknown. Choose from: dcDc,'],
])("%j is refused", ([fields, problem]) => {
  expect(() => makeBoard({ chip: "nrf52833", ...fields })).toThrow(problem);
});
