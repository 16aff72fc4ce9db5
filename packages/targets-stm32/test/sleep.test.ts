import { Status } from "@solder-os/hal";
import { expect, test } from "vitest";
import { BASE, RCC, RCC_BDCR, RCC_CR, RTC } from "../src/registers.js";
import * as f429 from "../src/sim/nucleo-f429zi.js";
import * as f446 from "../src/sim/nucleo-f446re.js";
import { sleep, start, stickBits } from "./nucleo.js";

const SCR = 0xe000_ed10;

/** Runs `main`, and gives the share of its time that was deep sleep, and the average current of the loads. */
async function meter(machine, main, loads = machine.power.loads) {
  const startNs = machine.time.nowNs;
  let deepNs = 0;
  let charge = 0;
  machine.time.onPass = (durationNs) => {
    if (machine.power.state === "deep sleep") deepNs += durationNs;
    for (const load of loads) charge += load.microamps() * durationNs;
  };
  await machine.run(main);
  machine.time.onPass = undefined;
  const totalNs = machine.time.nowNs - startNs;
  return { deep: deepNs / totalNs, microamps: charge / totalNs };
}

const deepShare = async ({ machine, board }) => (await meter(machine, () => sleep(board, 1e6), [])).deep;

function watchLocks(machine) {
  const held = [];
  machine.core.system.watchLocks((holder, taken) => {
    if (taken) held.push(holder);
    else expect(held.splice(held.indexOf(holder), 1)).toEqual([holder]);
  });
  return held;
}

test.each([
  ["nucleo-f446re", f446, 121],
  ["nucleo-f429zi", f429, 230],
])("on %s an app that wakes every 10 s is in stop mode for over 99%, and on time", async (_, model, stop) => {
  const machine = model.createModel();
  const board = model.createBoard(machine.bus, machine.core);
  expect(machine.time.nowNs).toBeLessThan(1e6);
  const lateUs = [];
  const { deep, microamps } = await meter(machine, async () => {
    const startNs = machine.time.nowNs - board.clock.nowUs() * 1000;
    for (let dueUs = 10e6; dueUs <= 60e6; dueUs += 10e6) {
      await new Promise((resolve) => board.clock.createAlarm(resolve).set(dueUs));
      lateUs.push(Math.abs((machine.time.nowNs - startNs) / 1000 - dueUs));
    }
  });
  expect(deep).toBeGreaterThan(0.99);
  expect(Math.max(...lateUs)).toBeLessThan(100);
  expect(microamps).toBeGreaterThan(stop);
  expect(microamps).toBeLessThan(stop + 20);
});

test("a board with no external clock does not wait for one at each waking", async () => {
  const { machine, board } = start((machine) => machine.pin("PH0").stick(false));
  const startNs = machine.time.nowNs;
  expect(await deepShare({ machine, board })).toBeGreaterThan(0.97);
  expect(machine.time.nowNs - startNs).toBeLessThan(1.0001e9);
});

test("a board whose crystal never starts sleeps lightly, and says so when the RTC is asked for", async () => {
  const { machine, board } = start((machine) => machine.pin("PC14").stick(false));
  board.power();
  const { deep, microamps } = await meter(machine, () => sleep(board, 10e6));
  expect([deep, Math.round(machine.time.nowNs / 1e6)]).toEqual([0, 10_000]);
  expect(microamps).toBeGreaterThan(10_000);
  expect(() => board.rtc()).toThrow("the 32 kHz crystal does not start");
});

test("a crystal that stops ends deep sleep, and time goes on", async () => {
  const rig = start();
  await deepShare(rig);
  stickBits(rig.machine, BASE.RTC + RTC.SSR, 0xffff, 0);
  expect(await deepShare(rig)).toBe(0);
});

test("the calendar keeps its time, to the tick, through sleep and a restart", async () => {
  const { machine, board } = start();
  board.rtc().write(1_800_000_000);
  await machine.run(() => sleep(board, 10_700_000));
  const restarted = f446.createBoard(machine.bus, machine.core);
  await machine.run(() => sleep(restarted, 10_400_000));
  expect([restarted.rtc().isSet(), restarted.rtc().read()]).toEqual([true, 1_800_000_021]);
});

test("after a reset in stop mode, the wake-up that was due does no harm to an app that stays awake", async () => {
  const { machine, board } = start();
  await deepShare({ machine, board });
  // A reset leaves the RTC as it is, with its wake-up timer running.
  const wait = machine.core.waitForInterrupt;
  machine.core.waitForInterrupt = () => {
    throw new Error("reset");
  };
  expect(() => board.power().sleep()).toThrow("reset");
  machine.core.waitForInterrupt = wait;
  machine.bus.write32(SCR, 0);
  machine.core.restoreInterrupts(0);

  const restarted = f446.createBoard(machine.bus, machine.core);
  restarted.power().lockDeepSleep();
  await machine.run(() => sleep(restarted, 20e6));
  expect(Math.round(restarted.clock.nowUs() / 1e6)).toBe(20);
});

test("a backup domain on another clock is left alone, until the app asks for power()", async () => {
  const onLsi = RCC_BDCR.RTCEN | (2 << 8);
  const rig = start((machine) => machine.bus.regions.find(({ name }) => name === "RCC").set("BDCR", onLsi));
  expect(await deepShare(rig)).toBe(0);
  expect(rig.machine.bus.read32(BASE.RCC + RCC.BDCR)).toBe(onLsi);
  rig.board.power();
  expect(await deepShare(rig)).toBeGreaterThan(0.9);
});

test.each([115_200, 1200])("output at %i baud is whole, and takes no lock", async (baudRate) => {
  const { machine, board } = start();
  const held = watchLocks(machine);
  await deepShare({ machine, board });
  board.console.configure(baudRate);
  const edges = [];
  machine.pin("PA2").onEdge((level) => edges.push(level));
  for (const byte of [0x55, 0x55]) machine.core.system.write(byte);
  expect(await deepShare({ machine, board })).toBeGreaterThan(0.95);
  expect([edges.length, held]).toEqual([20, []]);
});

test.each([
  ["polled", (port) => port.readByte()],
  ["watched", (port) => port.watch(true, false)],
])("a console that is %s holds one lock, and hears a byte that comes in a sleep", async (_, read) => {
  const { machine, board } = start();
  const held = watchLocks(machine);
  read(board.console);
  read(board.console);
  board.console.watch(false, false);
  machine.time.after(500e6, () => machine.console.send([7]));
  expect([await deepShare({ machine, board }), held, board.console.readByte()]).toEqual([0, ["console"], 7]);
});

test("an edge wakes the chip from stop mode within a millisecond, with the clock right", async () => {
  const { machine, board } = start();
  const input = board.pinInterrupt("PB1", "down");
  let seen = [];
  input.setHandler(() => {
    seen = [machine.time.nowNs / 1000, board.clock.nowUs()];
  });
  input.watch(true, false);
  const offsetUs = machine.time.nowNs / 1000 - board.clock.nowUs();
  machine.time.after(500e6 - machine.time.nowNs, () => machine.pin("PB1").stick(true));
  expect(await deepShare({ machine, board })).toBeGreaterThan(0.9);
  expect(seen[0] - 500_000).toBeLessThan(1000);
  expect(Math.abs(seen[0] - offsetUs - seen[1])).toBeLessThan(20);
});

test.each([2000, 5000, 20_000])(
  "of edges at %i Hz, only those in the first waking are lost",
  async (hertz) => {
    const { machine, board } = start();
    const input = board.pinInterrupt("PB1", "down");
    const probe = machine.pin("PB1").connect("the test");
    let edges = 0;
    input.setHandler(() => edges++);
    input.watch(true, false);
    for (let half = 0; half < 200; half++)
      machine.time.after(500e6 + (half * 0.5e9) / hertz, () => probe.drive(half % 2 === 0));
    expect(await deepShare({ machine, board })).toBeGreaterThan(0.9);
    expect(100 - edges).toBeLessThan(hertz / 2000);
  },
);

const bytes = new Uint8Array(100);
test.each([
  ["PWM", (board) => board.pwm("D9"), (port) => port.set(100, 50)],
  ["serial", (board) => board.serial({ tx: "PA9", rx: "PA10" }), (port) => port.configure(9600)],
  ["ticker", (board) => board.ticker(), (port) => port.start(() => {})],
  ["SPI", (board) => board.spi({ sclk: "D13" }), (port) => port.startTransfer(bytes, bytes, 0)],
  [
    "SPI slave",
    (board) => board.spiSlave({ sclk: "PB13", mosi: "PB15", miso: "PB14", ssel: "PB12" }),
    (port) => port.startTransfer(bytes, bytes, 0),
  ],
])("the lock %s is held from its port's start until it is closed", (name, open, begin) => {
  const { machine, board } = start();
  const held = watchLocks(machine);
  const port = open(board);
  expect(held).toEqual([]);
  begin(port);
  begin(port);
  expect(held).toEqual([name]);
  port.close();
  expect(held).toEqual([]);
});

test("board.chip() holds one lock, which the app may undo", () => {
  const { machine, board } = start();
  const held = watchLocks(machine);
  board.chip();
  board.chip();
  expect(held).toEqual(["board.chip()"]);
  expect([board.power().unlockDeepSleep("board.chip()"), held]).toEqual([Status.ok, []]);
});

test.each([15_000, 20_000])(
  "PWM ends its pulse of %i µs before a steady low lets the chip stop",
  async (pulseUs) => {
    const { machine, board } = start();
    await deepShare({ machine, board });
    const pwm = board.pwm("PA9");
    const edgesUs = [];
    machine.pin("PA9").onEdge(() => edgesUs.push(machine.time.nowNs / 1000));
    pwm.set(20_000, pulseUs);
    pwm.set(20_000, 0);
    expect(await deepShare({ machine, board })).toBeGreaterThan(0.95);
    expect(edgesUs.map((us) => Math.round(us - edgesUs[0]))).toEqual([0, pulseUs]);
  },
);

test("a chip whose PLL does not lock again after stop mode restarts", async () => {
  const rig = start();
  stickBits(rig.machine, BASE.RCC + RCC.CR, RCC_CR.PLLRDY, 0);
  await expect(deepShare(rig)).rejects.toThrow("the chip was reset by the program");
});

test("the watchdog and the writing of flash draw current", async () => {
  const { machine, board } = start();
  const load = (name) => machine.power.loads.find((each) => each.name === name).microamps();
  const drawn = [load("watchdog"), load("flash writing")];
  board.watchdog().start(5000);
  machine.time.after(1e6, () => drawn.push(load("watchdog"), load("flash writing")));
  board.flash().erase(0x0800_4000);
  expect(drawn.map(Math.sign)).toEqual([0, 0, 1, 1]);
});
