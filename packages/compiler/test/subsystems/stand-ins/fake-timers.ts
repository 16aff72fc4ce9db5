import { setImmediate as nextTurn } from "./node.js";
import { real } from "./real-timers.mjs";

class FakeTimer {
  constructor(
    readonly callback,
    public due,
    readonly period,
  ) {}
}

let isFake = false;
let now = 0;
/** Soonest first. */
let timers = [];

function schedule(timer) {
  timers = [...timers, timer].sort((a, b) => a.due - b.due);
  return timer;
}

function fireNext() {
  const timer = timers.shift();
  now = timer.due;
  timer.due += timer.period;
  if (timer.period > 0) schedule(timer);
  timer.callback();
}

function clear(timer) {
  if (timer instanceof FakeTimer) timers = timers.filter((other) => other !== timer);
  else real.clear(timer);
}

/** Firmware cannot replace its globals, as vitest and the simulator do. So the bundle takes these in their place. */
export const globals = {
  performance: { now: () => (isFake ? now : real.now()) },
  setTimeout: (callback, delay = 0) =>
    isFake ? schedule(new FakeTimer(callback, now + Math.trunc(delay), 0)) : real.setTimeout(callback, delay),
  setInterval: (callback, period) =>
    isFake ? schedule(new FakeTimer(callback, now + period, period)) : real.setInterval(callback, period),
  clearTimeout: clear,
  clearInterval: clear,
};

export const timerControls = {
  useFakeTimers() {
    isFake = true;
    timers = [];
  },
  useRealTimers() {
    isFake = false;
  },
  getTimerCount: () => timers.length,
  runAllTimers() {
    while (timers.length > 0) fireNext();
  },
  advanceTimersByTime(ms) {
    const end = now + ms;
    while (timers[0]?.due <= end) fireNext();
    now = end;
  },
  async advanceTimersByTimeAsync(ms) {
    const end = now + ms;
    for (await nextTurn(); timers[0]?.due <= end; await nextTurn()) fireNext();
    now = end;
  },
};
