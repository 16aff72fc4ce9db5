import fc from "fast-check";
import { expect, test } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { HardwareClock, Ticker, Timeout } from "../src/index.js";

/** A ticker that faults on writes that are too close, and misses an alarm that is not far enough ahead. */
function setUp({ frequencyHz = 32_768, bits = 8, alarmGapTicks = 3, alarmLeadTicks = 2, writeUs = 0 } = {}) {
  const board = createVirtualBoard();
  const lap = 2 ** bits;
  const ticks = () => Math.floor((board.clock.nowUs() * frequencyHz) / 1e6);
  let [handler, writtenUs] = [undefined, Number.NEGATIVE_INFINITY];
  const compare = board.clock.createAlarm(() => handler());
  const ticker = {
    ...{ frequencyHz, bits, alarmGapTicks, alarmLeadTicks },
    start(next) {
      handler = next;
    },
    read: () => ticks() % lap,
    setAlarm(count) {
      expect(((board.clock.nowUs() - writtenUs) * frequencyHz) / 1e6).toBeGreaterThanOrEqual(alarmGapTicks);
      // Only some writes are slow, as when an interrupt comes in the middle.
      if (count % 3 === 0) board.stall(writeUs / 1000);
      writtenUs = board.clock.nowUs();
      const ahead = (count - (ticks() % lap) + lap) % lap;
      compare.set(Math.ceil(((ticks() + ahead + (ahead < alarmLeadTicks ? lap : 0)) * 1e6) / frequencyHz));
    },
    close: () => compare.cancel(),
  };
  return { board, ticker };
}

test("alarms ring in order, never early, within a few ticks, and with a gap between compare writes", () => {
  const timers = fc.array(fc.tuple(fc.nat(200), fc.oneof(fc.nat(300), fc.nat(40_000))), { maxLength: 12 });
  const property = fc.property(
    timers,
    fc.constantFrom(0, 3),
    fc.constantFrom(0, 125),
    (plan, gap, writeUs) => {
      const { board, ticker } = setUp({ alarmGapTicks: gap, writeUs });
      const clock = new HardwareClock(ticker, board);
      const rung = [];
      for (const [pauseUs, delayUs] of plan) {
        board.advance(pauseUs / 1000);
        const dueUs = clock.nowUs() + delayUs;
        clock.createAlarm(() => rung.push([dueUs, board.clock.nowUs() - dueUs])).set(dueUs);
      }
      board.advance(50);
      expect([rung.length, board.holds]).toEqual([plan.length, 0]);
      expect(rung).toEqual(rung.toSorted(([a], [b]) => a - b));
      for (const [, lateUs] of rung) expect(lateUs >= 0 && lateUs < 600, `${lateUs} us late`).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("no lap is lost while the main program is too busy to run a task", () => {
  const { board, ticker } = setUp();
  const dispatcher = { createTask: () => ({ post() {} }) };
  const clock = new HardwareClock(ticker, { clock: board.clock, dispatcher });
  board.advance(1000);
  expect(clock.nowUs()).toBe(1_000_000);
});

test("an interrupt in the middle of a reading, at the wrap, does not add a lap", () => {
  const counts = [250, 250, 250, 250];
  let handler: () => void;
  const read = () => {
    if (counts.length > 0) return counts.shift();
    counts.push(2, 2);
    handler();
    return 255;
  };
  const start = (next) => {
    handler = next;
  };
  const ticker = { frequencyHz: 1e6, bits: 8, read, start, setAlarm() {} };
  const clock = new HardwareClock(ticker, createVirtualBoard());
  counts.length = 0;
  expect(clock.nowUs()).toBe(255);
  counts.push(3);
  expect(clock.nowUs()).toBe(259);
});

test("a 32-bit counter is extended past its wrap, and a Ticker on it does not drift", () => {
  const { board, ticker } = setUp({ frequencyHz: 16e6, bits: 32, alarmGapTicks: 0 });
  const clock = new HardwareClock(ticker, board);
  const times = [];
  new Ticker(() => times.push(clock.nowUs() / 1e6), { clock }).start(200_000);
  board.advance(700_000);
  expect(times).toEqual([200, 400, 600]);
});

test("closing cancels the alarms, and a new clock goes on from the ticker's count", () => {
  const { board, ticker } = setUp({ frequencyHz: 1000, bits: 16 });
  const clock = new HardwareClock(ticker, board);
  const timeout = new Timeout(() => expect.unreachable(), { clock });
  timeout.start(50);
  board.advance(20);
  clock.close();
  expect(board.idle).toBe(true);
  board.advance(80);
  expect(() => timeout.start(1)).toThrow(expect.objectContaining({ code: "CLOSED" }));
  expect([clock.nowUs(), new HardwareClock(ticker, board).nowUs()]).toEqual([20_000, 100_000]);
});
