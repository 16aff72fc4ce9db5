import { beforeEach, expect, test, vi } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { EventQueue } from "../src/index.js";

let board = createVirtualBoard();
let queue = new EventQueue(board);
let log = [];
const note = (name) => () => log.push(`${name}@${board.clock.nowUs() / 1000}`);

beforeEach(() => {
  board = createVirtualBoard();
  queue = new EventQueue(board);
  log = [];
});

test("runs calls in order, each to completion", () => {
  queue.callIn(5, note("late"));
  queue.callIn(2, note("soon"));
  queue.call(() => {
    queue.call(note("nested"));
    note("first")();
  });
  queue.call(note("second"));
  expect(log).toEqual([]);
  board.advance(10);
  expect(log).toEqual(["first@0", "second@0", "nested@0", "soon@2", "late@5"]);
  expect(board.idle).toBe(true);
});

test("a periodic call does not drift, and can cancel itself", () => {
  const call = queue.callEvery(10, () => {
    note("tick")();
    board.stall(3);
    if (log.length === 3) call.cancel();
  });
  board.advance(100);
  expect(log).toEqual(["tick@10", "tick@20", "tick@30"]);
});

test("a call says whether it is pending, and for how long", () => {
  const call = queue.callIn(10, () => {});
  board.advance(4);
  expect([call.pending, call.remainingUs]).toEqual([true, 6000]);
  board.advance(6);
  expect([call.pending, call.remainingUs, call.cancel()]).toEqual([false, 0, false]);
});

test("a call that is queued already can still be cancelled", () => {
  queue.call(() => log.push(second.cancel()));
  const second = queue.call(note("second"));
  board.advance();
  expect(log).toEqual([true]);
});

test("a callback that throws loses neither the others nor its own period", () => {
  const periodic = vi.fn().mockImplementationOnce(() => {
    throw new Error("once");
  });
  queue.callEvery(10, periodic);
  queue.callIn(10, note("other"));
  expect(() => board.advance(10)).toThrow("once");
  board.advance(10);
  expect(log).toEqual(["other@10"]);
  expect(periodic).toHaveBeenCalledTimes(2);
});

test("a preallocated event is queued at most once, and can be used again", () => {
  const event = queue.createEvent(note("event"));
  expect([event.post(), event.post()]).toEqual([true, false]);
  board.advance(1);
  event.post();
  event.cancel();
  board.advance(1);
  event.post();
  board.advance(1);
  expect(log).toEqual(["event@0", "event@2"]);
});

test("an event can be fired at once, and given another handler for a post that is queued", () => {
  const event = queue.createEvent(note("first"));
  event.fire();
  expect(log).toEqual(["first@0"]);
  event.post();
  event.setHandler(note("second"));
  board.advance(1);
  event.close();
  event.fire();
  expect(log).toEqual(["first@0", "second@0"]);
});

test("an event with keepAlive holds the program until it is closed", () => {
  const event = queue.createEvent(() => {}, { keepAlive: true });
  expect(board.holds).toBe(1);
  event.close();
  event[Symbol.dispose]();
  expect([board.holds, event.post()]).toEqual([0, false]);
});

test("closing ends all that is pending, on this queue alone, and refuses more", () => {
  queue.call(note("now"));
  queue.callIn(5, note("later"));
  queue.callEvery(5, note("often"));
  queue.createEvent(note("event"), { keepAlive: true }).post();
  new EventQueue(board).call(note("other queue"));
  queue[Symbol.dispose]();
  board.advance(20);
  expect(log).toEqual(["other queue@0"]);
  expect(board.idle).toBe(true);
  const closed = expect.objectContaining({ name: "EventsError", code: "CLOSED", errno: -9 });
  expect(() => queue.call(() => {})).toThrow(closed);
  expect(() => queue.createEvent(() => {})).toThrow(closed);
});

test.each([-1, Number.NaN, Number.POSITIVE_INFINITY, "5"])("refuses the time %s", (time) => {
  expect(() => queue.callIn(time, () => {})).toThrow(`but got ${time}`);
  expect(() => queue.callEvery(time, () => {})).toThrow(expect.objectContaining({ errno: -22 }));
  expect(board.idle).toBe(true);
});

test("refuses a period of zero", () => {
  expect(() => queue.callEvery(0, () => {})).toThrow("at least 0.001 ms");
});

test("works with no board", async () => {
  const standard = new EventQueue();
  standard.call(() => log.push(1));
  standard.call(() => log.push(2));
  await new Promise((resolve) => standard.callIn(3, resolve));
  expect(log).toEqual([1, 2]);
});
