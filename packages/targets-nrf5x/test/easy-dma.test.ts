import { Status } from "@solder-os/hal";
import { attachI2cTarget, attachSpiTarget, UartPeer } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { start } from "./boards.js";

const BYTE_NS = 10e9 / 115_200;
const pattern = (length) => Uint8Array.from({ length }, (_, index) => index * 7 + (index >> 8));

function drain(port) {
  const entries = [];
  for (let entry = port.readByte(); entry !== Status.wouldBlock; entry = port.readByte()) entries.push(entry);
  return entries;
}

describe.each(["nrf52-dk", "nrf52840-dk"])("%s", (name) => {
  const cases = [1, 2, 255, 256, 257, 600].flatMap((length) =>
    ["RAM", "flash"].map((memory) => ({ length, memory })),
  );

  function bytesIn(machine, { length, memory }) {
    const bytes = pattern(length);
    if (memory === "flash") machine.bus.placeInFlash(bytes);
    return bytes;
  }

  test.each(cases)("SPI exchanges exactly $length bytes from $memory", (each) => {
    const { machine, board } = start(name);
    const spi = board.spi({ sclk: "D13", mosi: "D11", miso: "D12" });
    const format = { bits: 8, mode: 0 };
    spi.configure(format, 8e6);
    const seen = [];
    attachSpiTarget(
      { sclk: machine.pin("D13"), mosi: machine.pin("D11"), miso: machine.pin("D12") },
      { format, peek: () => ~seen.length & 0xff, receive: (frame) => seen.push(frame) },
    );
    const [tx, rx] = [bytesIn(machine, each), new Uint8Array(each.length)];
    expect(spi.transfer(tx, rx, 0)).toBe(each.length);
    expect(seen).toEqual([...tx]);
    expect(rx).toEqual(tx.map((_, index) => ~index));
  });

  test.each(cases)("I2C sends $length bytes from $memory and reads as many, in one transaction", (each) => {
    const { machine, board } = start(name);
    const i2c = board.i2c({ scl: "D15", sda: "D14" });
    i2c.configure(400_000);
    const stored = [];
    let stops = 0;
    attachI2cTarget(
      machine.time,
      { scl: machine.pin("D15"), sda: machine.pin("D14") },
      {
        start: () => true,
        write: (byte) => stored.push(byte) > 0,
        read: () => stored.shift(),
        stop: () => stops++,
      },
    );
    const [tx, rx] = [bytesIn(machine, each), new Uint8Array(each.length)];
    expect(i2c.transfer(0x50, tx, rx)).toBe(Status.ok);
    expect([rx, stops]).toEqual([tx, 1]);
  });

  function connect(sizes, pins = {}) {
    const { machine, board } = start(name);
    board.useSerialBuffers(sizes);
    const port = board.serial({ tx: "D1", rx: "D0", ...pins });
    port.configure(115_200);
    const lines = { tx: machine.pin("D1"), rx: machine.pin("D0"), rts: pins.rts && machine.pin(pins.rts) };
    return { machine, port, peer: new UartPeer(machine.time, lines, { baudRate: 115_200 }) };
  }

  function holdInterrupts(machine, durationNs) {
    const state = machine.core.disableInterrupts();
    machine.advance(durationNs);
    machine.core.restoreInterrupts(state);
  }

  test.each([5, 32, 255])(
    "UARTE loses nothing while interrupts wait for a buffer of %i bytes",
    (dmaBytes) => {
      const { machine, port, peer } = connect({ dmaBytes, queueBytes: 2048 });
      const bytes = pattern(dmaBytes * 7 + 3);
      peer.send(bytes);
      for (let round = 0; round < 12; round++) holdInterrupts(machine, (dmaBytes - 0.5) * BYTE_NS);
      expect(drain(port)).toEqual([...bytes]);
    },
  );

  test("UARTE reports a loss when interrupts wait longer, and gives no byte twice or out of order", () => {
    const { machine, port, peer } = connect({ dmaBytes: 8, queueBytes: 64 });
    peer.send(Array.from({ length: 60 }, (_, index) => index));
    holdInterrupts(machine, 35.5 * BYTE_NS);
    machine.advance(40 * BYTE_NS);
    const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
    expect(drain(port)).toEqual([...range(0, 8), Status.overrun, ...range(32, 60)]);
  });

  test("RTS holds the peer back while the queue is full", () => {
    const { machine, port, peer } = connect({ dmaBytes: 8, queueBytes: 16 }, { rts: "D2" });
    const bytes = pattern(100);
    const received = [];
    peer.send(bytes);
    for (let round = 0; round < 20; round++) {
      machine.advance(40 * BYTE_NS);
      received.push(...drain(port));
    }
    expect(received).toEqual([...bytes]);
  });

  test.each([
    [{ dmaBytes: 4, queueBytes: 64 }, "dmaBytes must be from 5 to 255, but got 4"],
    [{ dmaBytes: 256, queueBytes: 512 }, "dmaBytes must be from 5 to 255, but got 256"],
    [{ dmaBytes: 64, queueBytes: 32 }, "queueBytes must be from 64 to 32768, but got 32"],
  ])("refuses the buffers %o", (sizes, message) => {
    expect(() => start(name).board.useSerialBuffers(sizes)).toThrow(message);
  });
});
