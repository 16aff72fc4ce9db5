import { beforeEach, describe, expect, test } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { EventQueue, Tasklet } from "../src/index.js";

let board = createVirtualBoard();
let log = [];
const note = (name) => () => log.push(`${name}@${board.clock.nowUs() / 1000}`);
const create = (options) => new EventQueue({ ...board, ...options });

beforeEach(() => {
  board = createVirtualBoard();
  log = [];
});

describe("a manual queue", () => {
  test("runs only during dispatch, up to and including what is due at its end", async () => {
    const queue = create({ manual: true });
    queue.callIn(2, note("overdue"));
    queue.call(note("first"));
    queue.callIn(15, note("at the end"));
    queue.callIn(16, note("after"));
    board.advance(5);
    expect(log).toEqual([]);
    const dispatching = queue.dispatch({ timeout: 10 });
    board.advance(50);
    await dispatching;
    expect(log).toEqual(["first@5", "overdue@5", "at the end@15"]);
    expect([queue.size, board.idle]).toEqual([1, true]);
  });

  test("stops at a break, and goes on from there", async () => {
    const queue = create({ manual: true });
    const event = queue.createEvent(note("event"));
    queue.call(() => queue.breakDispatch());
    event.post();
    const dispatching = queue.dispatch();
    await expect(queue.dispatch()).rejects.toMatchObject({ code: "BUSY" });
    board.advance(1);
    await dispatching;
    expect([log, event.post()]).toEqual([[], false]);
    const again = queue.dispatch({ timeout: 0 });
    board.advance(1);
    await again;
    expect(log).toEqual(["event@1"]);
  });

  test("ends its dispatch at an abort or a close, and lets the program end", async () => {
    const queue = create({ manual: true });
    const controller = new AbortController();
    const aborted = queue.dispatch({ signal: controller.signal, timeout: 5 });
    controller.abort("enough");
    await expect(aborted).rejects.toBe("enough");
    const closed = queue.dispatch();
    queue.close();
    await closed;
    expect(board.idle).toBe(true);
    await expect(create().dispatch()).rejects.toThrow("manual: true");
  });

  test("runs its chained queues in one order with its own, and closes them", async () => {
    const queue = create({ manual: true });
    const [kept, dropped] = [queue.createChained(), queue.createChained()];
    kept.call(note("a"));
    queue.call(note("b"));
    dropped.call(note("dropped"));
    kept.call(note("c"));
    board.advance(1);
    dropped.close();
    const dispatching = queue.dispatch({ timeout: 0 });
    board.advance();
    await dispatching;
    expect(log).toEqual(["a@1", "b@1", "c@1"]);
    queue.close();
    expect(() => kept.call(note("late"))).toThrow("closed");
  });
});

test("a full queue reports overflow, and has room again after a call or a cancel", () => {
  const queue = create({ capacity: 2 });
  queue.call(note("a"));
  const later = queue.callIn(5, note("cancelled"));
  expect(() => queue.call(note("lost"))).toThrow(expect.objectContaining({ code: "OVERFLOW", errno: -75 }));
  queue.createEvent(note("event")).post();
  later.cancel();
  later.cancel();
  expect(queue.size).toBe(1);
  queue.call(note("b"));
  board.advance(10);
  expect([log, queue.size]).toEqual([["a@0", "event@0", "b@0"], 0]);
  expect(() => create({ capacity: 0 })).toThrow("but got 0");
  expect(() => queue.call(5)).toThrow("must be a function");
});

test("onError takes what a callback throws or rejects with", async () => {
  const queue = create({ onError: (error) => log.push(error) });
  queue.call(() => {
    throw "thrown";
  });
  new Tasklet(queue, (event) => Promise.reject(event)).requestTimer(1, 0, "rejected");
  queue.call(note("next"));
  board.advance();
  await Promise.resolve();
  expect(log).toEqual(["thrown", "next@0", "rejected"]);
});

test("a tasklet's timers are replaced and cancelled by id", () => {
  const tasklet = new Tasklet(create(), (event) => note(event.type)());
  tasklet.requestTimer("retry", 5, { type: "replaced" });
  tasklet.requestTimer("retry", 7, { type: "retry" });
  expect(() => tasklet.requestTimer("retry", -1, { type: "refused" })).toThrow("but got -1");
  tasklet.requestTimer(1, 4, { type: "tick" }, { periodic: true });
  tasklet.send({ type: "start" });
  board.advance(9);
  expect([1, 1, "retry"].map((id) => tasklet.cancelTimer(id))).toEqual([true, false, false]);
  tasklet.send({ type: "dropped" });
  tasklet.requestTimer(2, 1, { type: "dropped" });
  tasklet.close();
  board.advance(20);
  expect(log).toEqual(["start@0", "tick@4", "retry@7", "tick@8"]);
});
