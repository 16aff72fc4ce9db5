import { encodeMessage, encodeUri } from "@solder-os/ndef";
import { PowerMeter } from "@solder-os/sim";
import * as nrf52 from "@solder-os/targets-nrf5x/sim/nrf52-dk";
import * as nrf52840 from "@solder-os/targets-nrf5x/sim/nrf52840-dk";
import { describe, expect, test, vi } from "vitest";
import { CLOCK_HFCLKSTAT, HFCLKSTAT } from "../src/chips/nfct-registers.js";
import { NfcController, Nfct, Type4Tag } from "../src/index.js";
import { NfctModel, Phone } from "../src/sim/index.js";

const RECORDS = [encodeUri("https://example.com/")];
const MESSAGE = encodeMessage(RECORDS);
const pause = (delayMs) => new Promise((resolve) => setTimeout(resolve, delayMs));

/** A tag that takes `busyMs` to build its message. */
function startTag({ createModel, createBoard }, busyMs = 0) {
  const machine = createModel();
  const antenna = new NfctModel(machine);
  const meter = new PowerMeter(machine);
  const board = createBoard(machine.bus, machine.core);
  function onRead() {
    machine.advance(busyMs * 1e6);
    return RECORDS;
  }
  const nfc = new NfcController(new Nfct(board), { applications: [new Type4Tag({ onRead })] });
  nfc.startDiscovery();
  const microamps = () => machine.power.loads.find(({ name }) => name === "NFCT").microamps();
  return { machine, antenna, meter, nfc, microamps, phone: new Phone(antenna) };
}

/** How many frames a phone needs to read the message. */
async function framesToRead(target, busyMs) {
  const { machine, phone } = startTag(target, busyMs);
  expect(await machine.run(() => phone.read())).toEqual(MESSAGE);
  return phone.frameCount;
}

describe.each([
  ["nRF52832", nrf52, 4],
  ["nRF52840", nrf52840, 76],
])("the %s", (_name, target, windowMs) => {
  test("activates the NFCT, though it shows no field while it senses", async () => {
    expect(await framesToRead(target, 0)).toBeGreaterThan(0);
  });

  test(`sends an answer that takes ${windowMs} ms, with no second request`, async () => {
    expect(await framesToRead(target, windowMs)).toBe(await framesToRead(target, 0));
  });

  test("hears the second request for an answer that was too late", async () => {
    expect(await framesToRead(target, windowMs + 2)).toBe((await framesToRead(target, 0)) + 1);
  });

  test("hears the second request for a frame that the event loop was too busy to take", async () => {
    const { machine, antenna, phone } = startTag(target);
    const transmit = antenna.transmit.bind(antenna);
    antenna.transmit = (frame) => {
      transmit(frame);
      if (phone.frameCount === 3) machine.advance((windowMs + 4) * 1e6);
    };
    expect(await machine.run(() => phone.read())).toEqual(MESSAGE);
  });

  test("hears a second request that comes while the event loop is still busy", async () => {
    const { machine, antenna, phone } = startTag(target);
    const transmit = antenna.transmit.bind(antenna);
    antenna.transmit = (frame) => {
      transmit(frame);
      if (phone.frameCount !== 3) return;
      machine.advance((windowMs + 4) * 1e6);
      transmit(frame);
    };
    expect(await machine.run(() => phone.read())).toEqual(MESSAGE);
    expect(phone.frameCount).toBe(await framesToRead(target, 0));
  });

  test("draws a sensing current again after a phone has left, and none once it is stopped", async () => {
    const { machine, phone, nfc, microamps } = startTag(target);
    await machine.run(async () => {
      expect(await phone.tap(async () => microamps())).toBe(500);
      expect(microamps()).toBe(0.1);
      expect(await phone.read()).toEqual(MESSAGE);
      await phone.tap(async () => nfc.cancelDiscovery());
      expect(microamps()).toBe(0);
    });
  });

  test("sleeps deeply between phones, and each wakes it", async () => {
    const { machine, phone, meter } = startTag(target);
    await machine.run(async () => {
      for (let taps = 0; taps < 3; taps++) {
        await pause(60_000);
        expect(await phone.read()).toEqual(MESSAGE);
      }
    });
    expect(meter.report().deepSleepShare).toBeGreaterThan(0.99);
  });
});

test("activation waits for a slow crystal, but not for ever", async () => {
  const { machine, antenna, microamps } = startTag(nrf52840);
  const read32 = machine.bus.read32.bind(machine.bus);
  vi.spyOn(machine.bus, "read32").mockImplementation((address) =>
    address === HFCLKSTAT ? read32(address) & ~CLOCK_HFCLKSTAT.SRC_Xtal : read32(address),
  );
  await machine.run(async () => {
    antenna.setField(true);
    await pause(5);
    expect(microamps()).toBe(0.1);
    await pause(20);
    expect(microamps()).toBe(500);
  });
});
