import { getEventListeners } from "node:events";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { Stopwatch, sleep, Ticker, Timeout, TimerError } from "../src/index.js";

let board = createVirtualBoard();
beforeEach(() => {
  board = createVirtualBoard();
});

const badTimes = [-1, Number.NaN, Number.POSITIVE_INFINITY, 1e11 + 1, "5", undefined, null];

describe("Ticker", () => {
  test("does not drift, and makes up for calls that were held up", () => {
    const times = [];
    new Ticker(() => {
      times.push(board.clock.nowUs() / 1000);
      board.stall(times.length === 2 ? 25 : 1);
    }, board).start(10);
    board.advance(60);
    expect(times).toEqual([10, 20, 45, 46, 50, 60]);
  });

  test("can be stopped by its callback", () => {
    const callback = vi.fn(() => ticker.stop());
    const ticker = new Ticker(callback, board);
    ticker.start(1);
    board.advance(10);
    expect(callback).toHaveBeenCalledOnce();
    expect([ticker.running, ticker.remainingUs, board.idle]).toEqual([false, 0, true]);
  });

  test("outlives a callback that throws", () => {
    const callback = vi.fn().mockImplementationOnce(() => {
      throw new Error("once");
    });
    new Ticker(callback, board).start(10);
    expect(() => board.advance(10)).toThrow("once");
    board.advance(10);
    expect(callback).toHaveBeenCalledTimes(2);
  });

  test("starts afresh when started again, with a period in fractions of a millisecond", () => {
    const ticker = new Ticker(() => {}, board);
    ticker.start(10);
    board.advance(7);
    expect(ticker.remainingUs).toBe(3000);
    ticker.start(0.25);
    expect(ticker.remainingUs).toBe(250);
  });

  test.each([0, 0.0001, ...badTimes])("refuses the period %s, and keeps the one it had", (period) => {
    const ticker = new Ticker(() => {}, board);
    ticker.start(10);
    expect(() => ticker.start(period)).toThrow(`but got ${period}`);
    board.advance(14);
    expect(ticker.remainingUs).toBe(6000);
  });
});

describe("Timeout", () => {
  test("calls back once, for the latest start", () => {
    const calls = [];
    const timeout = new Timeout(() => calls.push([board.clock.nowUs(), timeout.running]), board);
    timeout.start(10);
    board.advance(4);
    expect(timeout.remainingUs).toBe(6000);
    timeout.start(20);
    board.advance(100);
    expect(calls).toEqual([[24_000, false]]);
  });

  test.each(badTimes)("refuses the delay %s", (delay) => {
    const start = () => new Timeout(() => {}, board).start(delay);
    expect(start).toThrow(TimerError);
    expect(start).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT", errno: -22 }));
  });
});

test.each([Ticker, Timeout])("disposing of a $name lets the program end", (Timer) => {
  const timer = new Timer(() => {}, board);
  timer.start(10);
  expect(board.idle).toBe(false);
  timer[Symbol.dispose]();
  expect(board.idle).toBe(true);
});

test("a Stopwatch adds up only the time that it runs", () => {
  const watch = new Stopwatch(board);
  board.advance(5);
  watch.start();
  board.advance(1.5);
  watch.start();
  watch.stop();
  board.advance(100);
  watch.start();
  board.advance(2);
  expect([watch.elapsedUs, watch.elapsedMs]).toEqual([3500, 3]);
  watch.reset();
  board.advance(1);
  expect([watch.elapsedUs, watch.running]).toEqual([1000, true]);
});

describe("sleep", () => {
  test("resolves at its time, and stops listening to the signal", async () => {
    const { signal } = new AbortController();
    const done = vi.fn();
    const slept = sleep(10, { clock: board.clock, signal }).then(done);
    board.advance(9);
    await Promise.resolve();
    expect(done).not.toHaveBeenCalled();
    board.advance(1);
    await slept;
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("rejects with the signal's reason, aborted before or during, and leaves no alarm", async () => {
    const controller = new AbortController();
    const options = { clock: board.clock, signal: controller.signal };
    const slept = sleep(10, options);
    controller.abort("enough");
    await expect(slept).rejects.toBe("enough");
    await expect(sleep(10, options)).rejects.toBe("enough");
    expect(board.idle).toBe(true);
  });

  test("rejects a bad delay", () => expect(sleep(-1)).rejects.toThrow(TimerError));

  test("works with no board, and is never early", async () => {
    const watch = new Stopwatch();
    watch.start();
    await sleep(5.5);
    expect(watch.elapsedUs).toBeGreaterThanOrEqual(5500);
  });
});
