import { CanPeer } from "@solder-os/sim";
import { expect, test } from "vitest";
import { createBoard, createModel } from "../../targets-stm32/src/sim/nucleo-f446re.js";
import { AnalogOut, BusIn, BusOut, Can } from "../src/index.js";

const PINS = { tx: "PA12", rx: "PA11" };

function onNucleo(body) {
  const machine = createModel();
  return machine.run(() => body(createBoard(machine.bus, machine.core), machine));
}

function openCan(board, options = {}) {
  return new Can(board.can(PINS), { clock: board.clock, dispatcher: board.dispatcher, ...options });
}

test("Can sends more frames than the controller holds, in order", () =>
  onNucleo(async (board, machine) => {
    const peer = new CanPeer(machine.can, 125_000);
    const can = openCan(board, { bitRate: 125_000 });
    const ids = [9, 8, 7, 6, 5, 4, 3];
    for (const id of ids) await can.send({ id, data: Uint8Array.of(id) });
    await can.flush();
    expect(peer.received.map(({ id }) => id)).toEqual(ids);
  }));

test("Can receives what matches, and times out on the rest", () =>
  onNucleo(async (board) => {
    const can = openCan(board, { mode: "loopback" });
    can.filter([{ id: 5 }]);
    for (const id of [4, 5]) await can.send({ id, data: Uint8Array.of(1, 2) });
    expect(await can.receive()).toEqual({
      id: 5,
      data: Uint8Array.of(1, 2),
      isExtended: false,
      isRemote: false,
    });
    await expect(can.receive({ timeout: 5 })).rejects.toMatchObject({ code: "TIMEOUT" });
    const pending = can.receive();
    can.close();
    await expect(pending).rejects.toMatchObject({ code: "CLOSED" });
  }));

test("Can does not flush to a node of another rate", () =>
  onNucleo(async (board, machine) => {
    new CanPeer(machine.can, 250_000);
    const can = openCan(board);
    await can.send({ id: 1, data: new Uint8Array(0) });
    await expect(can.flush({ timeout: 10 })).rejects.toMatchObject({ code: "TIMEOUT" });
    expect(can.errors.state).toBe("passive");
    can.abort();
    await can.flush({ timeout: 10 });
  }));

test("Can does not report frames that were dropped at its close as sent", () =>
  onNucleo(async (board) => {
    const can = openCan(board);
    await can.send({ id: 1, data: new Uint8Array(0) });
    can.close();
    await expect(can.flush()).rejects.toMatchObject({ code: "CLOSED" });
  }));

test("Can names what is wrong, and frees its pins", () =>
  onNucleo(async (board) => {
    expect(() => openCan(board, { bitRate: 33_333 })).toThrow("cannot make exactly 33333 bit/s");
    expect(() => openCan(board, { mode: "listen" })).toThrow("but got listen");
    const can = openCan(board);
    await expect(can.send({ id: 0x800, data: new Uint8Array(0) })).rejects.toThrow("a standard id");
    await expect(can.send({ id: 1, data: new Uint8Array(9) })).rejects.toThrow("from 0 to 8, but got 9");
  }));

test("one AnalogOut keeps its voltage when the other is closed", () =>
  onNucleo((board, machine) => {
    const [first, second] = ["PA4", "PA5"].map((pin) => new AnalogOut(board.analogOut(pin)));
    first.writeMillivolts(1200);
    second.close();
    expect(machine.pin("PA4").voltage).toBeCloseTo(1.2, 2);
    expect(() => first.writeMillivolts(3301)).toThrow("from 0 to 3300");
    expect(() => first.write(0.5)).toThrow("a whole number from 0 to 65535, but got 0.5");
    expect(() => board.analogOut("PA6")).toThrow("PA4");
  }));

test("a BusOut's pins on one port of an STM32 change at the same moment", () =>
  onNucleo((board, machine) => {
    const pins = ["PB4", "PB0", "PB10"];
    const bus = new BusOut(board.pinGroup(pins), { value: 0b010 });
    const times = [];
    for (const pin of pins) machine.pin(pin).onEdge(() => times.push(machine.time.nowNs));
    bus.write(0b101);
    expect(times).toEqual([times[0], times[0], times[0]]);
    bus.close();
    expect(new BusIn(board.pinGroup(pins), { pull: "up" }).read()).toBe(0b111);
    expect(() => board.pinGroup(["PA8", "D7"])).toThrow("twice");
    expect(() => board.pinGroup([])).toThrow("1 to 32 pins");
  }));
