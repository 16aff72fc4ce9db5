// What sets the F1, the G0 and the L4 apart, beyond the conformance suites.

import { Status } from "@solder-os/hal";
import { attachI2cTarget, UartPeer } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { targets } from "../solder.json";
import { chips } from "../src/chips.js";
import { FlashKey } from "../src/drivers/flash.js";
import { sleep, stickBits } from "./nucleo.js";
import { loadBoard } from "./own-board.js";

async function start(description, prepare = (_machine) => {}) {
  const { createModel, createBoard } = await loadBoard(description);
  const machine = createModel();
  prepare(machine);
  return { machine, board: createBoard(machine.bus, machine.core) };
}

/** Gives the share of the time since this call that the core has been in stop mode. */
function watchStops(machine) {
  const { onDeepSleep } = machine.core;
  const startNs = machine.time.nowNs;
  let stoppedNs = 0;
  machine.core.onDeepSleep = (asleep) => {
    stoppedNs += asleep ? -machine.time.nowNs : machine.time.nowNs;
    onDeepSleep(asleep);
  };
  return () => stoppedNs / (machine.time.nowNs - startNs);
}

function peerOn(machine, tx, rx, baudRate) {
  return new UartPeer(machine.time, { tx: machine.pin(tx), rx: machine.pin(rx) }, { baudRate });
}

describe.each([
  ...["nucleo-g071rb", "nucleo-l476rg", "nucleo-f103rb", "bluepill-f103c8"].map((name) => [
    name,
    targets[name],
  ]),
  ["a G030, whose clock has 16 bits", { chip: "stm32g030c8", clock: { crystal: 8e6, rtcCrystal: true } }],
  ["an L4R5 at 120 MHz", { chip: "stm32l4r5zi", clock: { rtcCrystal: true } }],
  ["an L412", { chip: "stm32l412rb", clock: { rtcCrystal: true } }],
])("%s", (_, description) => {
  test("spends its waits in stop mode, keeps the time through them, and then has its rates back", async () => {
    const { machine, board } = await start(description);
    await machine.run(() => sleep(board, 100_000));
    const stoppedShare = watchStops(machine);
    const [startNs, startUs] = [machine.time.nowNs, board.clock.nowUs()];
    for (const durationUs of [20_000_000, ...Array(20).fill(500_000)]) {
      const dueUs = board.clock.nowUs() + durationUs;
      await machine.run(() => sleep(board, durationUs));
      expect(board.clock.nowUs() - dueUs).toBeLessThan(150);
    }
    expect(stoppedShare()).toBeGreaterThan(0.97);
    expect(Math.abs((machine.time.nowNs - startNs) / 1e3 - (board.clock.nowUs() - startUs))).toBeLessThan(
      150,
    );
    let edges = 0;
    board.pwm("PA8").set(100, 50);
    machine.pin("PA8").onEdge(() => edges++);
    machine.advance(10.025e6);
    expect(edges).toBe(200);
  });

  test("wakes from stop mode at a pin's edge", async () => {
    const { machine, board } = await start(description);
    const input = board.pinInterrupt("PB1", "down");
    let seenNs = 0;
    input.setHandler(() => {
      seenNs = machine.time.nowNs;
    });
    input.watch(true, false);
    const stoppedShare = watchStops(machine);
    const edgeNs = machine.time.nowNs + 600e6;
    machine.time.after(600e6, () => machine.pin("PB1").stick(true));
    await machine.run(() => sleep(board, 1_000_000));
    expect(stoppedShare()).toBeGreaterThan(0.9);
    expect(seenNs - edgeNs).toBeGreaterThan(0);
    expect(seenNs - edgeNs).toBeLessThan(3e6);
  });

  test("tells power-on from the watchdog", async () => {
    expect((await start(description)).board.resetReason()).toBe("power-on");
    const { board } = await start(description, (machine) => machine.flagReset("watchdog"));
    expect([board.resetReason(), board.watchdog().causedReset()]).toEqual(["watchdog", true]);
  });
});

test("an F1 whose crystal is broken prints and keeps time at 8 MHz, since no other source makes 72", async () => {
  const broken = (machine) => stickBits(machine, 0x4002_1000, 1 << 17, 0);
  const { machine, board } = await start(targets["bluepill-f103c8"], broken);
  const startNs = machine.time.nowNs;
  board.console.writeByte(65);
  await machine.run(() => sleep(board, 1_000_000));
  expect(machine.console.received).toEqual([65]);
  expect((machine.time.nowNs - startNs) / 1e9).toBeCloseTo(1, 3);
  expect(board.spi({ sclk: "PA5" }).capabilities.maximumHz).toBe(4e6);
});

describe("flash", () => {
  const SECTORS = [
    "stm32g0b1re",
    "stm32g0b1rc",
    "stm32l476rg",
    "stm32l476rc",
    "stm32l452re",
    "stm32l4r5zi",
    "stm32l4r5zg",
    "stm32f103zg",
  ];

  test.each(SECTORS)(
    "an %s erases just the sector that is asked for, on either side of each bank's end",
    async (chip) => {
      const flash = (await start({ chip })).board.flash();
      const sector = flash.sectorSize(flash.start);
      const half = flash.start + flash.size / 2;
      const starts = [flash.start, half - sector, half, flash.start + flash.size - sector];
      const places = starts.flatMap((each) => [each, each + sector - 8]);
      const isErased = (address) => {
        const bytes = new Uint8Array(8);
        flash.read(address, bytes);
        return bytes.every((byte) => byte === 0xff);
      };
      for (const address of places) expect(flash.program(address, new Uint8Array(8).fill(7))).toBe(Status.ok);
      expect(flash.program(half, new Uint8Array(8).fill(5))).toBe(Status.ioError);
      for (const [index, address] of starts.entries()) {
        expect(flash.erase(address)).toBe(Status.ok);
        expect(places.map(isErased)).toEqual(places.map((_, place) => place < 2 * index + 2));
      }
    },
  );
});

describe("a G0", () => {
  test("serves two UARTs that share an interrupt, and the one that stays open", async () => {
    const { machine, board } = await start({ chip: "stm32g071rb" });
    const ends = [
      ["PC4", "PC5"],
      ["PA0", "PA1"],
      ["PC1", "PC0"],
    ].map(([tx, rx], index) => {
      // USART1 comes first on the first pair, so this takes it.
      if (index === 0) board.serial({ tx: "PA9", rx: "PA10" });
      const peer = peerOn(machine, tx, rx, 115_200);
      const port = board.serial({ tx, rx });
      const received = [];
      port.configure(115_200);
      port.setHandler(() => {
        for (let byte = port.readByte(); byte >= 0; byte = port.readByte()) received.push(byte);
      });
      port.watch(true, false);
      return { peer, port, received };
    });
    for (const [index, { peer }] of ends.entries()) peer.send([index, 9]);
    machine.advance(1e6);
    ends[0].port.close();
    for (const { peer } of ends) peer.send([7]);
    machine.advance(1e6);
    expect(ends.map(({ received }) => received)).toEqual([
      [0, 9],
      [1, 9, 7],
      [2, 9, 7],
    ]);
  });

  test("does not ring the low-power ticker for a wake-up, though they share an interrupt", async () => {
    const { machine, board } = await start(targets["nucleo-g071rb"]);
    const ticker = board.lowPowerTicker();
    let rings = 0;
    ticker.start(() => rings++);
    ticker.setAlarm(ticker.read() + ticker.frequencyHz);
    await machine.run(() => sleep(board, 500_000));
    expect(rings).toBe(0);
    await machine.run(() => sleep(board, 600_000));
    expect(rings).toBe(1);
  });

  test("offers no pin that its package has only in another's place, and no crystal that it has no pins for", async () => {
    const names = chips.pinsOf("stm32g030j6", "SO8N").map(({ name }) => name);
    expect(names.filter((name) => /^PA(9|1[0-2])$/.test(name))).toEqual(["PA11", "PA12"]);
    await expect(start({ chip: "stm32g031k8", clock: { crystal: 8e6 } })).rejects.toThrow(
      "no pin for OSC_OUT",
    );
  });

  test("moves more bytes by I2C than the unit can count", async () => {
    const { machine, board } = await start({ chip: "stm32g071rb" });
    const written = [];
    let next = 0;
    const device = { start: () => true, write: (byte) => written.push(byte) > 0, read: () => next++ & 0xff };
    attachI2cTarget(machine.time, { scl: machine.pin("PB8"), sda: machine.pin("PB9") }, device);
    const port = board.i2c({ scl: "PB8", sda: "PB9" });
    const [tx, rx] = [Uint8Array.from({ length: 256 }, (_, index) => index), new Uint8Array(510)];
    expect([port.configure(400_000), port.transfer(80, tx, rx)]).toEqual([400_000, Status.ok]);
    expect([written, [...rx], next]).toEqual([[...tx], Array.from(rx, (_, index) => index & 0xff), 510]);
  });
});

test.each([
  ["nucleo-g071rb", true],
  ["nucleo-l476rg", false],
])("%s keeps an analog output's level through a wait, and stops after it is closed", async (name, stops) => {
  const { machine, board } = await start(targets[name]);
  await machine.run(() => sleep(board, 100_000));
  const output = board.analogOut("PA4");
  output.write(0x8000);
  const whileOpen = watchStops(machine);
  await machine.run(() => sleep(board, 500_000));
  expect(whileOpen() > 0).toBe(stops);
  expect(machine.pin("PA4").voltage).toBeCloseTo(1.65, 2);
  output.close();
  output.close();
  const afterwards = watchStops(machine);
  await machine.run(() => sleep(board, 500_000));
  expect(afterwards()).toBeGreaterThan(0.9);
});

test("an L4's LPUART can be the console, and refuses a rate below its range", async () => {
  const { machine, board } = await start({ chip: "stm32l496zg", console: { tx: "PG7", rx: "PG8" } });
  board.console.writeByte(65);
  machine.advance(1e6);
  expect([machine.console.received, board.console.configure(9600)]).toEqual([[65], Status.invalidArgument]);
});

describe("an F1", () => {
  test("refuses pins of two remappings of one unit, and SPI on three wires", async () => {
    const { board } = await start({ chip: "stm32f103rb" });
    expect(() => board.serial({ tx: "PA9", rx: "PB7" })).toThrow(
      "PB7 cannot be serial rx beside PA9. These pins can: PA10",
    );
    expect(() => board.spi({ sclk: "PA5", mosi: "PA7", threeWire: true })).toThrow("no SPI on three wires");
    board.pwm("PA6");
    expect(() => board.pwm("PB5")).toThrow("TIM3 is in use");
  });

  test("keeps the time as its counter comes round", async () => {
    const { machine, board } = await start(targets["bluepill-f103c8"]);
    const beforeLap = 27 * 2 ** 26 - 2;
    expect([board.rtc().isSet(), board.rtc().write(beforeLap)]).toEqual([false, Status.ok]);
    await machine.run(() => sleep(board, 5_100_000));
    expect(board.rtc().read()).toBe(beforeLap + 5);
  });
});

test.each([
  ["stm32f103rb", 0x4002_2010, 1 << 7],
  ["stm32f411ce", 0x4002_3c10, 1 << 31],
  ["stm32g071rb", 0x4002_2014, 1 << 31],
  ["stm32l476rg", 0x4002_2014, 1 << 31],
])("the flash of an %s that stays locked reports that it has done nothing", async (chip, control, lock) => {
  const { machine, board } = await start({ chip });
  const flash = board.flash();
  const last = flash.start + flash.size - flash.sectorSize(flash.start + flash.size - 1);
  const write32 = machine.bus.write32.bind(machine.bus);
  const keys = [FlashKey.first, FlashKey.second];
  machine.bus.write32 = (address, value) => keys.includes(value) || write32(address, value);
  expect([flash.erase(last), flash.program(last, new Uint8Array(8))]).toEqual([
    Status.ioError,
    Status.ioError,
  ]);
  expect(machine.bus.read32(control) & lock).toBe(lock);
});
