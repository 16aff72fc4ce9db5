import { beforeEach, describe, expect, test } from "vitest";
import { FakeBus, FakeInterrupts } from "../../targets-cortex-m/test/fakes.js";
import { findPin, Stm32Usart, USART1 } from "../src/index.js";
import { QemuTicker } from "../src/qemu-ticker.js";

const [AHB1ENR, APB2ENR] = [0x40023830, 0x40023844];
let bus = new FakeBus();
let interrupts = new FakeInterrupts();
const pin = (name) => findPin(bus, name, "I");

beforeEach(() => {
  bus = new FakeBus();
  interrupts = new FakeInterrupts();
});

describe("a pin", () => {
  const [MODER, OTYPER, PUPDR, IDR, BSRR] = [0x40020400, 0x40020404, 0x4002040c, 0x40020410, 0x40020418];

  test("gets its clock, then its level, and only then drives, leaving its neighbours alone", () => {
    bus.memory.set(AHB1ENR, 1).set(MODER, 0xffffffff);
    pin("PB15").configureOutput(true, "open-drain");
    expect(bus.writes).toEqual([
      [AHB1ENR, 3],
      [BSRR, 0x8000],
      [OTYPER, 0x8000],
      [PUPDR, 0],
      [MODER, 0x7fffffff],
    ]);
  });

  test("is written in one access", () => {
    pin("PB15").write(false);
    pin("PB0").write(true);
    expect(bus.writes).toEqual([
      [BSRR, 0x80000000],
      [BSRR, 1],
    ]);
  });

  test.each([
    ["none", 0],
    ["up", 0x40],
    ["down", 0x80],
  ])("is an input with the pull %s", (pull, bits) => {
    bus.memory.set(MODER, 0xc0).set(PUPDR, 0xc0).set(IDR, 8);
    pin("PB3").configureInput(pull);
    expect([bus.read32(MODER), bus.read32(PUPDR)]).toEqual([0, bits]);
    expect([pin("PB3").read(), pin("PB2").read()]).toEqual([true, false]);
  });

  test("is left in analog mode when disconnected", () => {
    pin("PB1").disconnect();
    expect(bus.read32(MODER)).toBe(0xc);
  });

  test.each(["PJ0", "PA16", "PA", "", "pa5", "PA05", "XA5", "PA5 "])("named %j does not exist", (name) => {
    expect(() => pin(name)).toThrow(`there is no pin "${name}": this chip has PA0 to PI15`);
  });
});

describe("the USART", () => {
  const [SR, DR, BRR, CR1] = [0x40011000, 0x40011004, 0x40011008, 0x4001100c];
  const create = () =>
    new Stm32Usart(bus, interrupts, { instance: USART1, clockHz: 16e6, tx: pin("PA9"), rx: pin("PA10") });

  test.each([
    [9600, 0x683],
    [115_200, 0x8b],
    [1_000_000, 0x10],
  ])("starts at %i baud on its pins", (baudRate, divider) => {
    expect(create().configure(baudRate)).toBe(0);
    expect(bus.writes[0]).toEqual([APB2ENR, 0x10]);
    expect([bus.read32(BRR), bus.read32(CR1)]).toEqual([divider, 0x200c]);
    const [MODER, AFRH] = [0x40020000, 0x40020024];
    expect([bus.read32(MODER), bus.read32(AFRH)]).toEqual([0x280000, 0x770]);
  });

  test.each([0, -9600, 200, 2_000_000, Number.NaN])("refuses %d baud and changes nothing", (baudRate) => {
    expect([create().configure(baudRate), bus.writes]).toEqual([-22, []]);
  });

  test("writes only while TXE is set, and is drained only at TC", () => {
    const usart = create();
    expect(usart.writeByte(1)).toBe(-11);
    bus.memory.set(SR, 0x80);
    expect([usart.writeByte(2), usart.isDrained(), interrupts.masked]).toEqual([0, false, false]);
    expect(bus.writes).toEqual([[DR, 2]]);
    bus.memory.set(SR, 0xc0);
    expect(usart.isDrained()).toBe(true);
  });

  test.each([
    ["nothing", 0, -11, [SR]],
    ["a byte", 0x20, 0x41, [SR, DR]],
    ["an overrun alone, which it clears", 0x08, -11, [SR, DR]],
  ])("reads %s", (_, status, result, accesses) => {
    const read = [];
    bus.read32 = (address) => {
      read.push(address);
      return address === SR ? status : 0x41;
    };
    expect([create().readByte(), read]).toEqual([result, accesses]);
  });

  test("interrupts for what is watched", () => {
    const usart = create();
    const handler = () => {};
    usart.setHandler(handler);
    usart.watch(true, false);
    usart.watch(false, true);
    expect([interrupts.handlers.get(37), interrupts.enabled.has(37)]).toEqual([handler, true]);
    expect(bus.writes).toEqual([
      [CR1, 0x202c],
      [CR1, 0x208c],
    ]);
  });
});

test("QEMU's ticker keeps its count when started again, and sets an alarm across the wrap", () => {
  const [EGR, CNT, RVR, CVR] = [0x40000014, 0x40000024, 0xe000e014, 0xe000e018];
  const ticker = new QemuTicker(bus, interrupts);
  ticker.start(() => {});
  ticker.start(() => {});
  expect(bus.takeWrites().filter(([address]) => address === EGR)).toHaveLength(1);
  bus.read32 = (address) => ({ [CNT]: 0xfffffffb, [CVR]: 1 })[address];
  ticker.setAlarm(5);
  expect(bus.writes).toContainEqual([RVR, 210]);
});
