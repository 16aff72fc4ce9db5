import { setTimeout as realDelay } from "node:timers/promises";
import { expect, test } from "vitest";
import { FlashMemory, Machine, PushButton, RegisterBlock } from "../src/index.js";

const BASE = 0x4000_0000;
const ISER = 0xe000_e100;

function create(seed = 1) {
  const machine = new Machine({ pins: ["A", "B"], interruptCount: 4, clockHz: () => 1e6, seed });
  const state = { clocked: true };
  const block = machine.bus.map(
    new RegisterBlock({
      name: "DEV",
      base: BASE,
      size: 0x100,
      clocked: () => state.clocked,
      registers: {
        CR: { offset: 0, bits: 3, write: (value) => value === 2 && machine.mux.require("DEV_TX") },
        SR: { offset: 4, clearedByOne: 1 },
        ID: { offset: 8, access: "read-only" },
      },
      update: () => machine.core.nvic.setLine(2, block.has("SR", 1)),
    }),
  );
  return { machine, block, state, bus: machine.bus, core: machine.core };
}

test.each([
  [BASE, 4, "write to DEV.CR: 0x00000004 sets the reserved bits"],
  [BASE, 2, "write to DEV.CR: no pin has the function DEV_TX"],
  [BASE + 8, 0, "write to DEV.ID: the register is read-only"],
  [BASE + 12, 0, "write to DEV+0xc: the register is reserved"],
  [BASE + 0x100, 0, "write to 0x40000100: nothing is mapped"],
])("refuses a write to %i of %i", (address, value, message) => {
  expect(() => create().bus.write32(address, value)).toThrow(message);
});

test("refuses a peripheral without its clock", () => {
  const { bus, state } = create();
  state.clocked = false;
  expect(() => bus.read32(BASE)).toThrow("read of DEV.CR: DEV has no clock");
});

test("polling passes time, and a poll that cannot end is an error", () => {
  const { machine, bus, block } = create();
  machine.time.after(1e9, () => block.set("ID", 1));
  while (bus.read32(BASE + 8) === 0) {}
  expect(machine.time.nowNs / 1e9).toBeCloseTo(1, 6);
  expect(() => {
    while (bus.read32(BASE) === 0) {}
  }).toThrow("DEV.CR has been polled");
});

test("a masked interrupt ends a sleep, and runs once unmasked until its cause is cleared", () => {
  const { machine, bus, block, core } = create();
  let runs = 0;
  core.setInterruptHandler(2, () => ++runs === 3 && bus.write32(BASE + 4, 1));
  bus.write32(ISER, 4);
  machine.time.after(5000, () => block.set("SR", 1));
  const state = core.disableInterrupts();
  core.waitForInterrupt();
  expect([runs, machine.time.nowNs]).toEqual([0, 5050]);
  core.restoreInterrupts(state);
  expect(runs).toBe(3);
  expect(() => core.waitForInterrupt()).toThrow("nothing is left that could wake it");
});

test("SysTick interrupts every reload plus one cycles", () => {
  const { machine, bus, core } = create();
  const times = [];
  core.setInterruptHandler(-1, () => times.push(Math.floor(machine.time.nowNs / 1000)));
  bus.write32(0xe000_e014, 99);
  bus.write32(0xe000_e010, 7);
  machine.advance(350_000);
  expect(times).toEqual([100, 200, 300]);
});

test("DMA reaches the program's own bytes, and only those in RAM", () => {
  const { bus } = create();
  const [bytes, table] = [new Uint8Array(4), new Uint8Array(4)];
  bus.dma("DMA", bus.addressOf(bytes.subarray(2)), 2).fill(7);
  expect([...bytes]).toEqual([0, 0, 7, 7]);
  expect(() => bus.dma("DMA", bus.addressOf(bytes), 5)).toThrow("not within one buffer");
  bus.placeInFlash(table);
  expect(() => bus.dma("DMA", bus.addressOf(table), 4)).toThrow("not in RAM");
});

test("a signal follows its pin, and contention names both drivers", () => {
  const { machine } = create();
  machine.mux.signal("TX").connect("TX").drive(true);
  machine.mux.select(machine.pin("A"), "TX");
  expect(() => machine.pin("A").connect("probe").drive(false)).toThrow(
    "A: TX drives it high and probe drives it low",
  );
  machine.mux.select(machine.pin("A"), undefined);
  expect(machine.pin("A").state).toBe(undefined);
});

test("a button bounces the same way for the same seed", () => {
  const [first, again, other] = [1, 1, 2].map((seed) => {
    const { machine } = create(seed);
    const times = [];
    machine.pin("A").onChange(() => times.push(machine.time.nowNs));
    new PushButton(machine, "A", { bounceNs: 1e6 }).press();
    machine.advance(1e6);
    expect(machine.pin("A").state).toBe(false);
    return times;
  });
  expect(first).toEqual(again);
  expect(first).not.toEqual(other);
});

test("a loss of power leaves an erase half done", () => {
  const flash = new FlashMemory({ base: 0, size: 64, beforeWrite() {} });
  flash.losePowerAfter(1, create().machine.random);
  flash.write(0, 0, 32);
  expect(() => flash.erase(0, 64)).toThrow("power failed");
  expect([0, 0xffff_ffff]).not.toContain(flash.read(0, 32));
});

test("lets no time pass during a pause, and fails with the work that it paused for", async () => {
  const { machine } = create();
  const events = [];
  await machine.run(async () => {
    machine.pauseFor(realDelay(20).then(() => events.push(`resumed at ${machine.time.nowNs}`)));
    await new Promise((resolve) => setTimeout(resolve, 1));
    events.push("rang");
  });
  expect(events).toEqual(["resumed at 0", "rang"]);

  machine.pauseFor(Promise.reject(new Error("the emulator died")));
  await expect(machine.run(() => new Promise(() => {}))).rejects.toThrow("the emulator died");
});
