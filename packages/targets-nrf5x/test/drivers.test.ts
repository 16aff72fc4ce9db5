import { beforeEach, describe, expect, test, vi } from "vitest";
import { FakeBus, FakeInterrupts } from "../../targets-cortex-m/test/fakes.js";
import { findPin, NrfPin, NrfTicker, NrfUart, startCrystal } from "../src/index.js";

let bus = new FakeBus();
let interrupts = new FakeInterrupts();

beforeEach(() => {
  bus = new FakeBus();
  interrupts = new FakeInterrupts();
});

test("the crystal is waited for", () => {
  const started = [0, 0, 1];
  bus.read32 = () => started.shift();
  startCrystal(bus);
  expect(bus.writes).toEqual([
    [0x40000100, 0],
    [0x40000000, 1],
  ]);
  expect(started).toEqual([]);
});

describe("a pin", () => {
  const [OUTSET, OUTCLR, IN, PIN_CNF31] = [0x50000508, 0x5000050c, 0x50000510, 0x5000077c];

  test("gets its level before it drives", () => {
    new NrfPin(bus, 31).configureOutput(true, "push-pull");
    new NrfPin(bus, 31).configureOutput(false, "open-drain");
    expect(bus.writes).toEqual([
      [OUTSET, 0x80000000],
      [PIN_CNF31, 1],
      [OUTCLR, 0x80000000],
      [PIN_CNF31, 0x601],
    ]);
  });

  test("is pulled, read and disconnected", () => {
    const pin = new NrfPin(bus, 31);
    for (const pull of ["none", "down", "up"]) pin.configureInput(pull);
    pin.disconnect();
    expect(bus.writes).toEqual([0, 4, 12, 2].map((value) => [PIN_CNF31, value]));
    bus.memory.set(IN, 0x80000000);
    expect([pin.read(), new NrfPin(bus, 30).read()]).toEqual([true, false]);
  });

  test("is found with or without a leading zero", () => {
    expect(["P0.4", "P0.04", "P0.31"].map((name) => findPin(bus, name).number)).toEqual([4, 4, 31]);
  });

  test.each(["P0.32", "P1.0", "P0.", "4", ""])("named %j does not exist", (name) => {
    expect(() => findPin(bus, name)).toThrow(`there is no pin "${name}": this chip has P0.0 to P0.31`);
  });
});

describe("the UART", () => {
  const [RXDRDY, TXDRDY, RXD, TXD] = [0x40002108, 0x4000211c, 0x40002518, 0x4000251c];
  const create = () => new NrfUart(bus, interrupts, { tx: new NrfPin(bus, 24), rx: new NrfPin(bus, 25) });

  test("idles its line high, and chooses pins and rate before it is enabled", () => {
    expect(create().configure(115_200)).toBe(0);
    expect(bus.writes[0]).toEqual([0x50000508, 1 << 24]);
    expect(bus.writes.slice(3)).toEqual([
      [0x4000250c, 24],
      [0x40002514, 25],
      [0x40002524, 0x01d7e000],
      [0x40002500, 4],
      [0x40002008, 1],
      [0x40002000, 1],
    ]);
  });

  test.each([0, 1199, 1_000_001, Number.NaN])("refuses %d baud and changes nothing", (baudRate) => {
    expect([create().configure(baudRate), bus.writes]).toEqual([-22, []]);
  });

  test("sends the first byte at once, and each later one when the last has gone", () => {
    const uart = create();
    expect([uart.isDrained(), uart.writeByte(1), uart.isDrained(), uart.writeByte(2)]).toEqual([
      true,
      0,
      false,
      -11,
    ]);
    bus.memory.set(TXDRDY, 1);
    expect([uart.writeByte(3), interrupts.masked]).toEqual([0, false]);
    expect(bus.writes).toEqual([
      [TXDRDY, 0],
      [TXD, 1],
      [TXDRDY, 0],
      [TXD, 3],
    ]);
  });

  test("empties a FIFO that raises its event again at each read", () => {
    const fifo = [7, 8, 9];
    bus.memory.set(RXDRDY, 1);
    bus.read32 = (address) => {
      if (address !== RXD) return bus.memory.get(address);
      if (fifo.length > 1) bus.memory.set(RXDRDY, 1);
      return fifo.shift();
    };
    const uart = create();
    expect(Array.from({ length: 4 }, () => uart.readByte())).toEqual([7, 8, 9, -11]);
  });

  test("interrupts for what is watched", () => {
    const uart = create();
    uart.setHandler(() => {});
    uart.watch(true, false);
    expect([...interrupts.enabled]).toEqual([2]);
    expect(bus.writes).toEqual([
      [0x40002304, 4],
      [0x40002308, 0x80],
    ]);
  });
});

describe("the ticker", () => {
  const [START, CAPTURE1, COMPARE0, INTENSET, INTENCLR] = [0x000, 0x044, 0x140, 0x304, 0x308].map(
    (offset) => 0x40008000 + offset,
  );
  const [BITMODE, PRESCALER, CC0, CC1] = [0x40008508, 0x40008510, 0x40008540, 0x40008544];

  test("counts 32 bits at 1 MHz, and is not disturbed by a second start", () => {
    const ticker = new NrfTicker(bus, interrupts);
    ticker.start(() => {});
    expect([bus.read32(BITMODE), bus.read32(PRESCALER), bus.takeWrites().at(-1)]).toEqual([3, 4, [START, 1]]);
    ticker.start(() => {});
    expect(bus.takeWrites()).toEqual([[INTENCLR, 0x10000]]);
    bus.memory.set(CC1, 0xfffffff0);
    expect([ticker.read(), bus.writes]).toEqual([0xfffffff0, [[CAPTURE1, 1]]]);
  });

  test("clears the old event after the new count is in place, and rings once", () => {
    const ticker = new NrfTicker(bus, interrupts);
    const handler = vi.fn(() => bus.takeWrites());
    ticker.start(handler);
    bus.takeWrites();
    ticker.setAlarm(99);
    interrupts.handlers.get(8)();
    expect(handler).toHaveReturnedWith([
      [CC0, 99],
      [COMPARE0, 0],
      [INTENSET, 0x10000],
      [INTENCLR, 0x10000],
    ]);
  });
});
