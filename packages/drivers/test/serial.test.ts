import fc from "fast-check";
import { expect, test } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { Serial } from "../src/index.js";

/** A UART whose transmitter holds two bytes. */
class FakePort {
  incoming = [];
  transmitter = [];
  wire = [];
  watching = [false, false];

  configure(baudRate) {
    return baudRate <= 115_200 ? 0 : -22;
  }
  writeByte(byte) {
    if (this.transmitter.length === 2) return -11;
    this.transmitter.push(byte);
    return 0;
  }
  readByte() {
    return this.incoming.shift() ?? -11;
  }
  setHandler(handler) {
    this.handler = handler;
  }
  watch(readable, writable) {
    this.watching = [readable, writable];
  }
  receive(...bytes) {
    this.incoming.push(...bytes);
    if (this.watching[0]) this.handler();
  }
  transmit() {
    this.wire.push(...this.transmitter.splice(0));
    if (this.watching[1]) this.handler();
  }
}

function open(options = {}) {
  const board = createVirtualBoard();
  const port = new FakePort();
  const serial = new Serial(port, { clock: board.clock, dispatcher: board.dispatcher, ...options });
  return { board, port, serial };
}

test("a read waits for bytes, and keeps the program running only meanwhile", async () => {
  const { board, port, serial } = open();
  expect(board.idle).toBe(true);
  const buffer = new Uint8Array(4);
  const reading = serial.read(buffer, { timeout: Number.POSITIVE_INFINITY });
  expect(board.idle).toBe(false);
  port.receive(0, 255);
  board.advance();
  expect([await reading, ...buffer]).toEqual([2, 0, 255, 0, 0]);
  expect(board.idle).toBe(true);
});

test("a write goes on each time that the transmitter has room", async () => {
  const { board, port, serial } = open();
  const writing = serial.write(Uint8Array.of(1, 2, 3, 4, 5));
  for (let turn = 0; turn < 3; turn++) {
    port.transmit();
    board.advance();
  }
  await writing;
  expect(port.wire).toEqual([1, 2, 3, 4, 5]);
  expect(port.watching).toEqual([true, false]);
});

test("tryWrite takes only what fits, and an empty read does not wait", async () => {
  const { serial } = open();
  expect(serial.tryWrite(new Uint8Array(5))).toBe(2);
  expect(await serial.read(new Uint8Array(0))).toBe(0);
});

test("every byte is either read, in order, or counted as an overrun", () => {
  const step = fc.oneof(fc.uint8Array({ maxLength: 12 }), fc.nat(12));
  const property = fc.property(fc.integer({ min: 1, max: 9 }), fc.array(step), (size, steps) => {
    const { port, serial } = open({ receiveBufferSize: size });
    const waiting = [];
    let dropped = 0;
    for (const each of steps) {
      if (typeof each === "number") {
        const buffer = new Uint8Array(each);
        expect([...buffer.subarray(0, serial.tryRead(buffer))]).toEqual(waiting.splice(0, each));
      } else {
        port.receive(...each);
        waiting.push(...each);
        dropped += waiting.splice(size).length;
      }
    }
    expect(serial.overruns).toBe(dropped);
  });
  fc.assert(property, { seed: 1 });
});

test("a read that times out or is aborted loses nothing that comes later", async () => {
  const { board, port, serial } = open();
  const buffer = new Uint8Array(1);
  const timed = serial.read(buffer, { timeout: 10 });
  board.advance(10);
  await expect(timed).rejects.toMatchObject({ code: "TIMEOUT", errno: -110 });

  const controller = new AbortController();
  const aborted = serial.read(buffer, { signal: controller.signal, timeout: 10 });
  controller.abort("enough");
  await expect(aborted).rejects.toBe("enough");
  expect(board.idle).toBe(true);

  port.receive(7);
  board.advance();
  expect([await serial.read(buffer), ...buffer]).toEqual([1, 7]);
});

test("a second read is refused, and closing rejects all that is pending", async () => {
  const { board, port, serial } = open();
  const pending = [serial.read(new Uint8Array(1)), serial.write(new Uint8Array(9))];
  await expect(serial.read(new Uint8Array(1))).rejects.toMatchObject({ code: "BUSY" });
  serial[Symbol.dispose]();
  for (const each of pending) await expect(each).rejects.toMatchObject({ code: "CLOSED" });
  port.handler();
  expect([board.idle, ...port.watching]).toEqual([true, false, false]);
  expect(() => serial.tryRead(new Uint8Array(1))).toThrow("is closed");
});

test("bad options are refused with the value at fault", async () => {
  expect(() => open({ baudRate: 999_999 })).toThrow("cannot run at 999999 baud");
  for (const size of [0, 1.5, 65_537]) {
    expect(() => open({ receiveBufferSize: size })).toThrow(`but got ${size}`);
  }
  for (const timeout of [-1, Number.NaN, "5"]) {
    const reading = open().serial.read(new Uint8Array(1), { timeout });
    await expect(reading).rejects.toMatchObject({ name: "DriverError", code: "INVALID_ARGUMENT" });
  }
});
