import { attachSpiTarget, SpiMaster } from "@solder-os/sim";
import { expect, test } from "vitest";
import { SpiBus, SpiSlave } from "../src/index.js";
import { codeOf, onWires } from "./wired-board.js";

const pins = { sclk: "A", mosi: "B", miso: "C" };
const none = new Uint8Array(0);

/** A bus, and a way to add a device with a target that logs each selection's frames. */
const onBus = (body) =>
  onWires(({ machine, board, wires }) => {
    const bus = new SpiBus(board.spi(pins), board);
    function add(ssel, options = {}, replies = []) {
      const device = bus.addDevice({ ...options, select: board.pin(ssel) });
      const selections = [];
      attachSpiTarget(wires({ ...pins, ssel }), {
        format: { bits: 8, mode: 0, ...options },
        peek: () => replies[selections.flat().length] ?? 0,
        receive: (frame) => selections.at(-1).push(frame),
        onSelect: (selected) => selected && selections.push([]),
      });
      return [device, selections];
    }
    return body({ machine, bus, add });
  });

test.each([
  [12, Uint16Array, 0xabc],
  [16, Uint16Array, 0xbeef],
  [32, Uint32Array, 0xdead_beef],
])("%i-bit frames and fill words go out whole, and lengths count frames", (bits, Frames, word) =>
  onBus(async ({ add }) => {
    const [device, seen] = add("D", { bits, fill: word }, [word, 1, 2, word - 1, 4, 5]);
    const rx = new Frames(3);
    expect([device.transfer(Frames.of(word - 1), rx), ...rx]).toEqual([3, word, 1, 2]);
    expect([await device.transferAsync(Frames.of(word - 2), rx), ...rx]).toEqual([3, word - 1, 4, 5]);
    const [ones, seenOnes] = add("E", { bits });
    ones.read(new Frames(1));
    expect([...seen, ...seenOnes]).toEqual([[word - 1, word, word], [word - 2, word, word], [2 ** bits - 1]]);
  }),
);

test("devices take turns, each in its own format, and a transaction is one selection", () =>
  onBus(async ({ add }) => {
    const [flash, flashSaw] = add("D", { mode: 3, lsbFirst: true });
    const [codec, codecSaw] = add("E", { bits: 16, mode: 1, frequencyHz: 250_000 });
    const first = flash.transactionAsync(async () => {
      await flash.transferAsync(Uint8Array.of(1, 2), none);
      flash.exchange(3);
    });
    const second = codec.transferAsync(Uint16Array.of(0x1234), none);
    expect(codeOf(() => codec.exchange(1))).toBe("BUSY");
    await Promise.all([first, second, flash.transferAsync(Uint8Array.of(4), none)]);
    flash.transaction(() => [flash.exchange(5), flash.write(Uint8Array.of(6))]);
    expect([flashSaw, codecSaw]).toEqual([[[1, 2, 3], [4], [5, 6]], [[0x1234]]]);
  }));

test("an abort, a signal or a timeout stops the clock and frees the bus", () =>
  onBus(async ({ machine, add }) => {
    const [device, seen] = add("D", { frequencyHz: 8000 });
    const long = new Uint8Array(100);
    const controller = new AbortController();
    let count = 0;
    setTimeout(() => {
      count = device.abort();
    }, 5);
    setTimeout(() => controller.abort({ code: "mine" }), 10);
    const results = await Promise.allSettled([
      device.transferAsync(long, none),
      device.transferAsync(long, none, { timeout: 2 }),
      device.transferAsync(long, none, { signal: controller.signal }),
      device.transferAsync(long, none, { timeout: 15 }),
    ]);
    expect(results.map(({ reason }) => reason.code)).toEqual(["ABORTED", "TIMEOUT", "mine", "TIMEOUT"]);
    machine.advance(200e6);
    expect(count).toBeGreaterThan(2);
    expect(seen.map(({ length }) => length <= 6)).toEqual([true, true, true]);
    expect(await device.transferAsync(Uint8Array.of(9), none)).toBe(1);
    expect(seen.at(-1)).toEqual([9]);
  }));

test("what Mbed leaves undefined is refused, with nothing on the wire", () =>
  onBus(async ({ bus, add }) => {
    const [device, seen] = add("D", { bits: 12 });
    for (const action of [
      () => device.abort(),
      () => device.exchange(0x1000),
      () => device.write(Uint16Array.of(0x1000)),
      () => device.write(Uint8Array.of(1, 2)),
      () => device.write([1]),
      () => bus.addDevice({ fill: 0x100 }),
      () => bus.addDevice({ mode: 4 }),
      () => bus.addDevice({ frequencyHz: 1 }),
    ]) {
      expect(codeOf(action), String(action)).toBe("INVALID_ARGUMENT");
    }
    expect(() => bus.addDevice({ bits: 9 })).toThrow("8, 12, 16, 32 bits, but not 9");
    expect(seen).toEqual([]);
    const results = Promise.allSettled([1, 2].map(() => device.transferAsync(new Uint16Array(9), none)));
    bus.close();
    expect((await results).map(({ reason }) => reason.code)).toEqual(["CLOSED", "CLOSED"]);
    expect(codeOf(() => device.exchange(1))).toBe("CLOSED");
  }));

test("on three wires, the reply follows the command on the same line", () =>
  onWires(({ board, wires }) => {
    const device = new SpiBus(board.spi({ sclk: "A", mosi: "B", threeWire: true }), board).addDevice({
      mode: 1,
    });
    const seen = [];
    attachSpiTarget(wires({ sclk: "A", mosi: "B", miso: "B" }), {
      format: { bits: 8, mode: 1 },
      peek: () => (seen.length === 1 ? 0x5a : undefined),
      receive: (frame) => seen.push(frame),
    });
    const rx = new Uint8Array(1);
    expect([device.transfer(Uint8Array.of(0x8f), rx), seen[0], rx[0]]).toEqual([2, 0x8f, 0x5a]);
  }));

test("a slave answers with its frames and then a wide fill word", () =>
  onWires(async ({ machine, board, wires }) => {
    const lines = { ...pins, ssel: "D" };
    const master = new SpiMaster(wires(lines));
    master.select(false);
    master.configure({ bits: 16, mode: 0 }, 200_000);
    const port = { ...board.spiSlave(lines), capabilities: { bits: [8, 16] } };
    const slave = new SpiSlave(port, { ...board, bits: 16, fill: 0xbeef });
    const rx = new Uint16Array(2);
    const transfer = slave.transfer(Uint16Array.of(0x1234), rx);
    await expect(slave.transfer(rx, rx)).rejects.toMatchObject({ code: "BUSY" });
    expect(machine.time.finish(master.transfer([0x1111, 0x2222]))).toEqual([0x1234, 0xbeef]);
    expect([await transfer, ...rx]).toEqual([2, 0x1111, 0x2222]);
  }));
