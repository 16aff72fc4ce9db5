import { Status } from "@solder-os/hal";
import { UartPeer } from "@solder-os/sim";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { createVirtualBoard } from "../../hal/test/virtual-board.js";
import { Serial } from "../src/index.js";
import { onWires } from "./wired-board.js";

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
  board.advance();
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

test("tryWrite takes what fits, and the interrupt sends it with no help from the main program", async () => {
  const { board, port, serial } = open({ transmitBufferSize: 3 });
  expect([serial.tryWrite(Uint8Array.of(1, 2, 3, 4, 5, 6)), serial.writable, board.holds]).toEqual([
    5,
    false,
    1,
  ]);
  for (let turn = 0; turn < 3; turn++) port.transmit();
  expect(port.wire).toEqual([1, 2, 3, 4, 5]);
  board.advance();
  expect([board.idle, await serial.read(new Uint8Array(0))]).toEqual([true, 0]);
});

test("a full buffer leaves bytes in the port, so flow control loses none", () => {
  const step = fc.oneof(fc.uint8Array({ maxLength: 12 }), fc.nat(12));
  const property = fc.property(fc.integer({ min: 1, max: 9 }), fc.array(step), (size, steps) => {
    const { port, serial } = open({ receiveBufferSize: size });
    const waiting = [];
    for (const each of steps) {
      if (typeof each === "number") {
        const buffer = new Uint8Array(each);
        expect([...buffer.subarray(0, serial.tryRead(buffer))]).toEqual(
          waiting.splice(0, Math.min(each, size)),
        );
      } else {
        port.receive(...each);
        waiting.push(...each);
      }
      expect(port.watching[0]).toBe(waiting.length < size);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("on a wire, lost bytes count as an overrun, and reading goes on after it", () =>
  onWires(async ({ machine, board, wires }) => {
    const pins = { tx: "A", rx: "B", cts: "C" };
    const peer = new UartPeer(machine.time, wires(pins), { baudRate: 9600 });
    const serial = new Serial(board.serial(pins), { ...board, baudRate: 9600, receiveBufferSize: 8 });
    peer.send(Array(20).keys());
    machine.advance(30e6);
    const buffer = new Uint8Array(20);
    expect([await serial.read(buffer), await serial.read(buffer), serial.overruns]).toEqual([8, 4, 1]);
    peer.send([99]);
    await serial.write(buffer.subarray(0, await serial.read(buffer)));
    await serial.drain();
    expect(peer.received).toEqual([99]);
  }));

test("the stream ends after the last byte of a hang-up, and output still works", async () => {
  const { port, serial } = open();
  port.receive(1, 2, Status.hungUp);
  const chunks = [];
  for await (const chunk of serial) chunks.push([...chunk]);
  expect(chunks).toEqual([[1, 2]]);
  await expect(serial.read(new Uint8Array(1))).rejects.toMatchObject({ code: "HUNG_UP", errno: -32 });
  expect(serial.tryWrite(Uint8Array.of(3))).toBe(1);
});

test("poll waits for a byte without taking it, and a lost carrier is never writable", () =>
  onWires(async ({ machine, board }) => {
    const port = new FakePort();
    const onReady = vi.fn();
    const serial = new Serial(port, { ...board, onReady, carrierDetect: board.pinInterrupt("A", "down") });
    setTimeout(() => port.receive(7), 5);
    expect(await serial.poll({ readable: true })).toEqual({ readable: true, writable: true, hungUp: false });
    expect(onReady).toHaveBeenCalled();
    const writing = expect(serial.write(new Uint8Array(9))).rejects.toMatchObject({ code: "HUNG_UP" });
    setTimeout(() => machine.pin("A").connect("DCD").drive(true), 5);
    expect(await serial.poll({})).toEqual({ readable: true, writable: false, hungUp: true });
    await writing;
    serial.close();
  }));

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
