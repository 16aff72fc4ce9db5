import { Status } from "@solder-os/hal";
import { expect, test } from "vitest";
import { createBoard, createModel } from "../src/sim/nucleo-f429zi.js";

function start(seed = 1) {
  const machine = createModel({ seed });
  return { machine, board: createBoard(machine.bus, machine.core) };
}

test("Ethernet fails to start without the PHY's clock, and keeps no hold or lock", () => {
  const { machine, board } = start();
  machine.pin("PA1").stick(false);
  expect(board.ethernet().powerUp()).toBe(Status.ioError);
  expect([machine.held, board.power().canDeepSleep()]).toEqual([false, true]);
});

test("Ethernet has D11 until it is closed", () => {
  const { board } = start();
  const port = board.ethernet();
  expect(() => board.spi({ sclk: "D13", mosi: "D11" })).toThrow("PA7 is in use");
  port.close();
  board.spi({ sclk: "D13", mosi: "D11" });
});

test("each chip has a local address of its own", () => {
  const [first, second] = [1, 2].map((seed) => start(seed).board.ethernet().macAddress);
  expect([first[0], second[0]]).toEqual([2, 2]);
  expect(first).not.toEqual(second);
});

test("an erase in the second bank leaves the first alone", () => {
  const flash = start().board.flash();
  const addresses = [0x0800_4000, 0x0810_4000];
  for (const address of addresses) flash.program(address, Uint8Array.of(7));
  expect(flash.sectorSize(addresses[1])).toBe(0x4000);
  expect(flash.erase(addresses[1])).toBe(Status.ok);
  const bytes = new Uint8Array(2);
  for (const [index, address] of addresses.entries()) flash.read(address, bytes.subarray(index, index + 1));
  expect([...bytes]).toEqual([7, 0xff]);
});
