import fc from "fast-check";
import { expect, test } from "vitest";
import { TicklessSystem } from "../src/index.js";

/** A core with a 1 MHz counter. Time passes in sleep, and by `accessUs` at each access to the counter. */
class Chip {
  frequencyHz = 1_000_000;
  timeUs = 0;
  sleeps = 0;
  masked = false;
  pending = [];
  ringsAtUs = undefined;
  /** Runs once, just before interrupts are next masked. */
  beforeMask = undefined;

  constructor(bits = 32, accessUs = 0) {
    this.bits = bits;
    this.accessUs = accessUs;
  }
  start(handler) {
    this.handler = handler;
  }
  read() {
    this.pass(this.accessUs);
    return this.timeUs % 2 ** this.bits;
  }
  setAlarm(count) {
    const lap = 2 ** this.bits;
    const distance = (count - this.read() + lap) % lap;
    this.ringsAtUs = this.timeUs + (distance || lap);
  }
  mask() {
    const interrupt = this.beforeMask;
    this.beforeMask = undefined;
    interrupt?.();
    const state = Number(this.masked);
    this.masked = true;
    return state;
  }
  restore(state) {
    this.masked = state === 1;
    while (!this.masked && this.pending.length > 0) this.pending.shift()();
  }
  wait() {
    expect(this.masked).toBe(true);
    this.sleeps++;
    if (this.pending.length === 0) this.pass(this.ringsAtUs - this.timeUs);
  }
  pass(durationUs) {
    const endUs = this.timeUs + durationUs;
    while (this.ringsAtUs <= endUs) {
      this.timeUs = Math.max(this.timeUs, this.ringsAtUs);
      this.ringsAtUs = undefined;
      this.pending.push(this.handler);
      this.restore(Number(this.masked));
    }
    this.timeUs = Math.max(this.timeUs, endUs);
  }
}

function boot(chip = new Chip(), console = undefined) {
  const system = new TicklessSystem(chip, chip, console);
  function runLoop() {
    while (system.isHeld()) {
      if (!system.runDeferred()) system.idle(undefined);
    }
  }
  return { chip, system, runLoop, clock: system.clock, dispatcher: system.dispatcher };
}

test("sleeps once for a distant alarm: there is no tick", () => {
  const { chip, clock, runLoop } = boot();
  clock.createAlarm(() => {}).set(60_000_000);
  runLoop();
  expect([chip.timeUs, chip.sleeps]).toEqual([60_000_000, 1]);
});

test("alarms ring in order and on time, across laps of the counter and however close they are", () => {
  const time = fc.oneof(fc.nat(60), fc.nat(400_000));
  const property = fc.property(
    fc.constantFrom(12, 16, 32),
    fc.nat(3),
    fc.array(time),
    (bits, accessUs, times) => {
      const { chip, clock, runLoop } = boot(new Chip(bits, accessUs));
      const rung = [];
      for (const [id, timeUs] of times.entries()) {
        const alarm = clock.createAlarm(() => rung.push({ id, lateUs: chip.timeUs - accessUs - timeUs }));
        alarm.set(timeUs);
      }
      runLoop();
      expect(rung.map(({ id }) => id)).toEqual([...times.keys()].sort((a, b) => times[a] - times[b]));
      for (const { lateUs } of rung) {
        expect(lateUs).toBeGreaterThanOrEqual(0);
        expect(lateUs).toBeLessThanOrEqual(accessUs * 40);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([16, 24, 32])("keeps time while the program is busy for many laps of %i bits", (bits) => {
  const { chip, system } = boot(new Chip(bits));
  chip.pass(5 * 2 ** bits + 7);
  expect(system.now()).toBe(5 * 2 ** bits + 7);
});

test("wakes for the earlier of the loop's deadline and the first alarm", () => {
  const { chip, system, clock } = boot();
  clock.createAlarm(() => {}).set(500);
  system.idle(200);
  expect(chip.timeUs).toBe(200);
  system.idle(900);
  expect(chip.timeUs).toBe(500);
});

test("an alarm can be moved or cancelled", () => {
  const { chip, clock, runLoop } = boot();
  const rung = [];
  const alarms = [0, 1, 2].map((id) => clock.createAlarm(() => rung.push([id, chip.timeUs])));
  for (const alarm of alarms) alarm.set(10);
  alarms[1].cancel();
  alarms[0].set(20);
  runLoop();
  expect(rung).toEqual([
    [2, 10],
    [0, 20],
  ]);
});

test("does not sleep on a task that an interrupt posts at the last moment", () => {
  const { chip, system, dispatcher } = boot();
  const task = dispatcher.createTask(() => {});
  chip.beforeMask = () => task.post();
  system.idle(undefined);
  expect([chip.sleeps, system.runDeferred()]).toEqual([0, true]);
});

test("does not run a task that an interrupt cancels at the last moment", () => {
  const { chip, system, dispatcher } = boot();
  let ran = false;
  const task = dispatcher.createTask(() => {
    ran = true;
  });
  task.post();
  chip.beforeMask = () => task.cancel();
  system.runDeferred();
  expect(ran).toBe(false);
});

test("tasks run in the order of posting, after any posts and cancels", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(5), fc.boolean())), (steps) => {
    const { dispatcher, runLoop } = boot();
    const ran = [];
    const tasks = Array.from({ length: 6 }, (_, id) => dispatcher.createTask(() => ran.push(id)));
    const queued = new Set();
    for (const [id, posts] of steps) {
      if (posts) {
        expect(tasks[id].post()).toBe(!queued.has(id));
        queued.add(id);
      } else {
        tasks[id].cancel();
        queued.delete(id);
      }
    }
    runLoop();
    expect(ran).toEqual([...queued]);
  });
  fc.assert(property, { seed: 1 });
});

test("a flood of tasks and a flood of alarms take turns", () => {
  const { system, clock, dispatcher } = boot();
  let turns = "";
  const task = dispatcher.createTask(() => {
    turns += "t";
    task.post();
  });
  const alarm = clock.createAlarm(() => {
    turns += "a";
    alarm.set(0);
  });
  task.post();
  alarm.set(0);
  for (let turn = 0; turn < 6; turn++) system.runDeferred();
  expect(turns).toBe("atatat");
});

test("a hold keeps the program running until its release", () => {
  const { system, dispatcher } = boot();
  dispatcher.hold();
  expect(system.isHeld()).toBe(true);
  dispatcher.release();
  expect(system.isHeld()).toBe(false);
});

test("console output waits for a busy port", () => {
  const answers = [-11, -11, 0, false, true];
  const next = () => answers.shift();
  const { system } = boot(new Chip(), { writeByte: next, isDrained: next });
  system.write(65);
  expect(answers).toEqual([false, true]);
  system.flush();
  expect(answers).toEqual([]);
});

test("refuses a ticker at another rate, which would make every time wrong", () => {
  expect(() => boot(Object.assign(new Chip(), { frequencyHz: 32_768 }))).toThrow("1 MHz");
});

test("a dead console holds the program up for a million polls in all, and is used again once it recovers", () => {
  const chip = new Chip(32, 1000);
  let polls = 0;
  const port = { isDead: true, taken: [], isDrained: () => ++polls > 0 && !port.isDead };
  port.writeByte = (byte) => (port.isDrained() ? port.taken.push(byte) && 0 : -11);
  const system = new TicklessSystem(chip, chip, port);
  system.limitConsoleWaits();
  for (const byte of [1, 2, 3]) system.write(byte);
  system.flush();
  expect(polls >> 10).toBe(1024);
  port.isDead = false;
  system.write(4);
  port.isDead = true;
  system.flush();
  expect([port.taken, polls >> 10]).toEqual([[4], 2048]);
});
