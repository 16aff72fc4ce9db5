import { getEventListeners } from "node:events";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { EventFlags, Mailbox, Mutex, Semaphore } from "../src/index.js";

const blocked = {
  Mutex(board) {
    const mutex = new Mutex(board);
    const lock = mutex.tryAcquire();
    return [mutex, (options) => mutex.acquire(options), () => lock.release()];
  },
  Semaphore(board) {
    const semaphore = new Semaphore(0, board);
    return [semaphore, (options) => semaphore.acquire(options), () => semaphore.release()];
  },
  EventFlags(board) {
    const flags = new EventFlags(board);
    return [flags, (options) => flags.waitAny(1, options), () => flags.set(1)];
  },
  "an empty Mailbox"(board) {
    const mailbox = new Mailbox(1, board);
    return [mailbox, (options) => mailbox.receive(options), () => mailbox.trySend(1)];
  },
  "a full Mailbox"(board) {
    const mailbox = new Mailbox(1, board);
    mailbox.trySend(1);
    return [mailbox, (options) => mailbox.send(2, options), () => mailbox.tryReceive()];
  },
};

test.each(Object.keys(blocked))("%s serves the oldest who has not given up", async (name) => {
  const board = createVirtualBoard();
  const [subject, wait, unblock] = blocked[name](board);
  const [early, late] = [new AbortController(), new AbortController()];
  const results = Promise.allSettled([
    wait({ timeout: 5 }),
    wait({ signal: early.signal }),
    wait({ signal: late.signal, timeout: 50 }),
    wait({ timeout: Number.POSITIVE_INFINITY }),
    wait({ timeout: -1 }),
  ]);
  board.advance(5);
  early.abort({ code: "mine" });
  unblock();
  expect(getEventListeners(late.signal, "abort")).toEqual([]);
  late.abort();
  subject[Symbol.dispose]();
  const codes = (await results).map(({ reason }) => reason?.code);
  expect(codes).toEqual(["TIMEOUT", "mine", undefined, "CLOSED", "INVALID_ARGUMENT"]);
  expect(board.idle).toBe(true);
  await expect(wait()).rejects.toMatchObject({ code: "CLOSED" });
});

test("a lock that is released twice does not unlock the next holder", async () => {
  const mutex = new Mutex();
  const first = await mutex.acquire();
  const second = mutex.acquire();
  first.release();
  first[Symbol.dispose]();
  expect([mutex.locked, mutex.tryAcquire()]).toEqual([true, undefined]);
  (await second).release();
  await expect(mutex.run(() => Promise.reject("failed"))).rejects.toBe("failed");
  expect(mutex.locked).toBe(false);
});

test("a semaphore bounds how many run at once, and refuses a permit too many", async () => {
  const semaphore = new Semaphore(3, { maximum: 3 });
  let [running, most] = [0, 0];
  async function job(index) {
    most = Math.max(most, ++running);
    await Promise.resolve();
    running--;
    return index;
  }
  const indices = [...Array(20).keys()];
  expect(await Promise.all(indices.map((index) => semaphore.run(() => job(index))))).toEqual(indices);
  expect([most, semaphore.available]).toEqual([3, 3]);
  expect(() => semaphore.release()).toThrow("maximum of 3");
});

test("flags are unsigned, and are cleared by the wait that takes them", async () => {
  const flags = new EventFlags();
  const waits = [flags.waitAny(0b11, { clear: false }), flags.waitAll(0x8000_0001)];
  flags.set(0b101);
  flags.set(1 << 31);
  expect([...(await Promise.all(waits)), flags.value]).toEqual([1, 0x8000_0001, 0b100]);
  await expect(flags.waitAll(0)).rejects.toThrow("at least one flag");
  expect(() => flags.set(2 ** 32)).toThrow("but got 4294967296");
});

test("a mailbox delivers every message once and in order, even after it is closed", async () => {
  const messages = fc.array(fc.option(fc.nat(), { nil: undefined }));
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 4 }), messages, async (capacity, sent) => {
    const mailbox = new Mailbox(capacity);
    Promise.all(sent.map((message) => mailbox.send(message))).then(() => mailbox.close());
    expect(mailbox.size).toBe(Math.min(capacity, sent.length));
    const received = [];
    for await (const message of mailbox) received.push(message);
    expect(received).toEqual(sent);
  });
  await fc.assert(property, { seed: 1 });
});
