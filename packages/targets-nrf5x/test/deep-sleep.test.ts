import { Status } from "@solder-os/hal";
import { attachI2cTarget, SeededRandom } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { PINS } from "../src/boards/nrf52840-dk.js";
import { Nrf52840Board } from "../src/index.js";
import { ANY, BASE, CLOCK, CLOCK_LFCLKSRC, POWER } from "../src/registers/common.js";
import { createBoard, createModel } from "../src/sim/nrf52840-dk.js";
import { boards } from "./boards.js";
import { startMetered } from "./power.js";

const TICK_US = 1e6 / 32_768;

function print({ machine }, text) {
  for (const byte of Buffer.from(text)) machine.core.system.write(byte);
}

describe.each(["nrf52-dk", "nrf52840-dk"])("%s", (name) => {
  test("sleeps deeply with no call from the app, wakes on time, and prints whole lines", async () => {
    const rig = startMetered(name);
    const { machine, pause } = rig;
    const lateUs = [];
    const { deepShare, microamps } = await rig.measure(async () => {
      for (let round = 0; round < 6; round++) {
        const startNs = machine.time.nowNs;
        await pause(10e6);
        lateUs.push(Math.abs((machine.time.nowNs - startNs) / 1000 - 10e6));
        print(rig, `tick ${round}\n`);
      }
      await pause(1e6);
    });
    expect(Buffer.from(machine.console.received).toString()).toBe(
      "tick 0\ntick 1\ntick 2\ntick 3\ntick 4\ntick 5\n",
    );
    expect(Math.max(...lateUs)).toBeLessThan(2 * TICK_US);
    expect(deepShare).toBeGreaterThan(0.99);
    expect(microamps).toBeLessThan(11);
    expect(rig.locks).toEqual([]);
  });

  test("keeps time over 2,000 sleeps that pins cut short, and never goes back", async () => {
    const { machine, board, pause, measure } = startMetered(name);
    const random = new SeededRandom(7);
    const errorUs = () => board.clock.nowUs() - machine.time.nowNs / 1000;
    const input = board.pinInterrupt("D2", "down");
    const probe = machine.pin("D2").connect("the test");
    const readings = [];
    input.setHandler(() => readings.push(board.clock.nowUs()));
    input.watch(true, true);
    const firstErrorUs = errorUs();
    let worstUs = 0;
    const { deepShare } = await measure(async () => {
      for (let round = 0; round < 2000; round++) {
        machine.time.after(random.fraction() * 20e6, () => probe.drive(round % 2 === 0));
        await pause(3000 + (random.uint32() % 30_000));
        readings.push(board.clock.nowUs());
        worstUs = Math.max(worstUs, Math.abs(errorUs() - firstErrorUs));
      }
    });
    expect(deepShare).toBeGreaterThan(0.9);
    expect(worstUs).toBeLessThan(2 * TICK_US);
    expect(readings).toEqual(readings.toSorted((a, b) => a - b));
  });

  test("keeps time for hours, across the wraps of the RTC and of the timer, asleep and awake", async () => {
    const { machine, board, pause, measure } = startMetered(name);
    const startUs = board.clock.nowUs() - machine.time.nowNs / 1000;
    board.rtc().write(0);
    const { deepShare } = await measure(async () => {
      await pause(9000e6);
      board.power().lockDeepSleep();
      await pause(9000e6);
      board.power().unlockDeepSleep();
      await pause(9000e6 + 500e3);
    });
    expect(deepShare).toBeCloseTo(2 / 3, 3);
    expect(Math.abs(board.clock.nowUs() - machine.time.nowNs / 1000 - startUs)).toBeLessThan(3 * TICK_US);
    expect(board.rtc().read()).toBe(27_000);
  });

  test.each([
    ["polled", (console) => console.readByte()],
    ["watched", (console) => console.watch(true, false)],
  ])("a console that is %s takes a lock, and receives", async (_, read) => {
    const { machine, board, locks, idle } = startMetered(name);
    await idle();
    read(board.console);
    read(board.console);
    machine.time.after(5e9, () => machine.console.send([1, 2]));
    expect([(await idle()).deepShare, locks]).toEqual([0, ["console"]]);
    expect([1, 2, 3].map(() => board.console.readByte())).toEqual([1, 2, Status.wouldBlock]);
  });

  test("keeps console input that came before the first deep sleep", async () => {
    const { machine, board, idle } = startMetered(name);
    machine.console.send([7]);
    await idle();
    expect(board.console.readByte()).toBe(7);
  });

  test("a port can take the UART of a sleeping console, and give it back", async () => {
    const rig = startMetered(name);
    await rig.idle();
    rig.board.assignInstances({ serial: [{ tx: "D1", instance: 0 }] });
    const port = rig.board.serial({ tx: "D1", rx: "D0" });
    expect([port.configure(9600), port.writeByte(1)]).toEqual([Status.ok, Status.ok]);
    port.close();
    print(rig, "a");
    expect((await rig.idle()).deepShare).toBeGreaterThan(0.99);
    expect(rig.machine.console.received).toEqual([97]);
  });

  test("an app can still choose the slow clock after a sleep, and then sleeps on RC", async () => {
    const { machine, board, idle } = startMetered(name);
    await idle();
    board.useLowFrequencyClock("rc");
    expect((await idle()).deepShare).toBeGreaterThan(0.99);
    expect(machine.bus.read32(BASE.CLOCK + CLOCK.LFCLKSRC)).toBe(CLOCK_LFCLKSRC.SRC_RC);
    expect(machine.time.nowNs / 1e9).toBeCloseTo(120, 1);
  });

  test("a logger that reads I2C and writes flash each minute draws under 15 µA", async () => {
    const { machine, board, pause, measure } = startMetered(name);
    const sensor = { start: () => true, write: () => true, read: () => 0x55 };
    attachI2cTarget(machine.time, { scl: machine.pin("D15"), sda: machine.pin("D14") }, sensor);
    const [i2c, flash] = [board.i2c({ scl: "D15", sda: "D14" }), board.flash()];
    board.spi({ sclk: "D13", mosi: "D11" }).exchange(0);
    board.analogIn("A0").read();
    const reading = new Uint8Array(4);
    const { microamps } = await measure(async () => {
      for (let minute = 0; minute < 3; minute++) {
        expect(i2c.transfer(0x48, Uint8Array.of(0), reading)).toBe(Status.ok);
        expect(flash.program(0x7_0000 + minute * 4, reading)).toBe(Status.ok);
        await pause(60e6);
      }
    });
    expect(microamps).toBeGreaterThan(2.35);
    expect(microamps).toBeLessThan(15);
  });
});

describe.each(boards)("$name", ({ name, pins: [a, b, c, d] }) => {
  const bytes = new Uint8Array(4);

  test.each([
    ["serial", (board) => board.serial({ tx: a, rx: b }), (port) => port.configure(9600)],
    ["ticker", (board) => board.ticker(), (port) => port.start(() => {})],
    ["PWM", (board) => board.pwm(b), (port) => port.set(20_000, 1500)],
    ["SPI", (board) => board.spi({ sclk: a }), (port) => port.startTransfer(bytes, bytes, 0)],
    [
      "SPI slave",
      (board) => board.spiSlave({ sclk: a, mosi: b, miso: c, ssel: d }),
      (port) => port.startTransfer(bytes, bytes, 0),
    ],
  ])("holds the lock %s while that port works, and leaves nothing running", async (holder, open, use) => {
    const { board, locks, idle } = startMetered(name);
    await idle();
    const before = await idle();
    const port = open(board);
    use(port);
    expect(locks).toEqual([holder]);
    port.close();
    expect(locks).toEqual([]);
    expect((await idle()).microamps).toBeCloseTo(before.microamps, 0);
  });

  test("an SPI transfer that has ended, and a PWM output at a steady level, hold no lock", () => {
    const { machine, board, locks } = startMetered(name);
    board.spi({ sclk: a }).startTransfer(bytes, bytes, 0);
    const pwm = board.pwm(b);
    for (const pulseUs of [0, 1000]) {
      pwm.set(1000, 300);
      machine.advance(2.1e6);
      expect(locks).toEqual(["PWM"]);
      pwm.set(1000, pulseUs);
      machine.advance(3e6);
      expect([locks, machine.pin(b).level]).toEqual([[], pulseUs > 0]);
    }
  });

  test("board.chip() takes one lock", () => {
    const { board, locks } = startMetered(name);
    board.chip();
    board.chip();
    expect(locks).toEqual(["board.chip()"]);
  });

  test("power.sleep() returns for a waiting task, and by the clock's next alarm", () => {
    const { machine, board } = startMetered(name);
    board.lowPowerTicker();
    const startNs = machine.time.nowNs;
    const task = board.dispatcher.createTask(() => {});
    task.post();
    board.power().sleep();
    expect(machine.time.nowNs - startNs).toBeLessThan(1e6);
    task.cancel();
    board.clock.createAlarm(() => {}).set(board.clock.nowUs() + 10e6);
    board.power().sleep();
    expect((machine.time.nowNs - startNs) / 1e9).toBeCloseTo(10, 2);
  });

  test("knows a reset by the pin", () => {
    const { machine, board } = startMetered(name);
    machine.flagReset("pin");
    expect(board.resetReason()).toBe("pin");
  });
});

test.each([
  ["the slow clock on RC", CLOCK.LFCLKSRC, CLOCK_LFCLKSRC.SRC_RC, 1],
  ["the slow clock on its crystal", CLOCK.LFCLKSRC, CLOCK_LFCLKSRC.SRC_Xtal, 1],
  ["the clock's interrupts on", ANY.INTENSET, 3, 0],
])(
  "behind a bootloader that left %s, the crystal keeps time in deep sleep",
  async (_, offset, value, starts) => {
    const machine = createModel();
    machine.bus.write32(BASE.CLOCK + offset, value);
    machine.bus.write32(BASE.CLOCK + CLOCK.TASKS_LFCLKSTART, starts);
    machine.advance(300e6);
    const { clock } = createBoard(machine.bus, machine.core);
    const during = [];
    machine.time.after(1e9, () => during.push(machine.power.state));
    await machine.run(() => new Promise((resolve) => clock.createAlarm(resolve).set(2e6)));
    expect(during).toEqual(["deep sleep"]);
    expect(machine.bus.read32(BASE.CLOCK + CLOCK.LFCLKSTAT) & 3).toBe(CLOCK_LFCLKSRC.SRC_Xtal);
  },
);

test("only a board that declares its inductor gets the DC/DC converter", () => {
  class Bare extends Nrf52840Board {
    get pinMap() {
      return PINS;
    }
  }
  const bare = createModel();
  new Bare(bare.bus, bare.core, { tx: 6, rx: 8 });
  const machines = [bare, ...boards.map(({ name }) => startMetered(name).machine)];
  expect(machines.map(({ bus }) => bus.read32(BASE.POWER + POWER.DCDCEN))).toEqual([0, 0, 1, 1]);
});

test("the model's currents add up to the specification's scenarios", async () => {
  const { machine, board, microamps, idle } = startMetered("nrf52840-dk");
  board.useLowFrequencyClock("rc");
  const asleep = [];
  machine.time.after(30e9, () => asleep.push(microamps()));
  await idle();
  expect(asleep).toEqual([expect.closeTo(3.16)]);
  machine.advance(1e6);
  expect(Math.round(microamps() / 100)).toBe(33);
  board.power().lockDeepSleep();
  expect(Math.round((await idle()).microamps - 3.16)).toBe(646);
});

test.for([
  ["with", 1, 6530],
  ["without", 0, 10_100],
])(
  "%s the DC/DC converter, a radio that listens takes the specification's current",
  async ([, dcDc, expected]) => {
    const { machine, board, measure, pause } = startMetered("nrf52840-dk");
    machine.bus.write32(BASE.POWER + POWER.DCDCEN, dcDc);
    const radio = board.radio();
    const { microamps } = await measure(async () => {
      radio.powerUp(26, 0);
      await pause(10e6);
      radio.close();
    });
    const uart = machine.power.loads.find(({ name }) => name === "UART").microamps();
    expect((microamps - uart) / expected).toBeCloseTo(1, 2);
  },
);
