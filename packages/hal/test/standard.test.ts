import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { standardClock, standardDispatcher } from "../src/standard/index.js";

function setAlarm(timeUs, callback) {
  const alarm = standardClock.createAlarm(callback);
  alarm.set(timeUs);
  return alarm;
}

describe("on fake timers", () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  test("alarms ring in order of time, then of setting, after any sets and cancels", () => {
    const step = fc.tuple(fc.nat(30), fc.option(fc.integer({ min: -5, max: 20 })));
    const property = fc.property(fc.array(step, { maxLength: 120 }), (steps) => {
      const startUs = standardClock.nowUs();
      const rung = [];
      const alarms = Array.from({ length: 31 }, (_, id) => standardClock.createAlarm(() => rung.push(id)));
      let expected = [];
      for (const [id, delay] of steps) {
        expected = expected.filter((each) => each.id !== id);
        if (delay === null) {
          alarms[id].cancel();
        } else {
          alarms[id].set(startUs + delay * 700);
          expected.push({ id, delay });
        }
      }
      expect(rung).toEqual([]);
      vi.runAllTimers();
      expect(rung).toEqual(expected.sort((a, b) => a.delay - b.delay).map(({ id }) => id));
    });
    fc.assert(property, { seed: 1 });
  });

  test("an alarm beyond the range of setTimeout does not ring early", () => {
    const callback = vi.fn();
    setAlarm(standardClock.nowUs() + 2 ** 32 * 1000, callback);
    vi.advanceTimersByTime(2 ** 32 - 1);
    expect(callback).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(callback).toHaveBeenCalledOnce();
  });

  test("a cancelled alarm leaves no timer to keep the program running", () => {
    setAlarm(standardClock.nowUs() + 5000, () => {}).cancel();
    expect(vi.getTimerCount()).toBe(0);
  });

  test("an alarm that throws does not lose the next", () => {
    const next = vi.fn();
    setAlarm(0, () => {
      throw new Error("first");
    });
    setAlarm(0, next);
    expect(() => vi.runAllTimers()).toThrow("first");
    vi.runAllTimers();
    expect(next).toHaveBeenCalledOnce();
  });

  test("tasks run once, in the order of posting, unless cancelled", () => {
    const ran = [];
    const [a, b, c] = ["a", "b", "c"].map((name) => standardDispatcher.createTask(() => ran.push(name)));
    expect([c.post(), b.post(), a.post(), c.post()]).toEqual([true, true, true, false]);
    b.cancel();
    vi.runAllTimers();
    expect(ran).toEqual(["c", "a"]);
    expect(c.post()).toBe(true);
  });

  test("holds keep a timer until the last release", () => {
    standardDispatcher.hold();
    standardDispatcher.hold();
    standardDispatcher.release();
    expect(vi.getTimerCount()).toBe(1);
    standardDispatcher.release();
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe("on Node's timers", () => {
  test("no alarm rings early", async () => {
    const startUs = standardClock.nowUs();
    const lateness = Array.from({ length: 200 }, (_, index) => {
      const timeUs = startUs + index * 137;
      return new Promise((resolve) => setAlarm(timeUs, () => resolve(standardClock.nowUs() - timeUs)));
    });
    expect(Math.min(...(await Promise.all(lateness)))).toBeGreaterThanOrEqual(0);
  });

  test("promise jobs run between alarms that are due together", async () => {
    const order = [];
    setAlarm(0, () => queueMicrotask(() => order.push("job")));
    await new Promise((resolve) => setAlarm(0, () => resolve(order.push("second alarm"))));
    expect(order).toEqual(["job", "second alarm"]);
  });
});
