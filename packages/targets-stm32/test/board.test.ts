import { Status } from "@solder-os/hal";
import { attachI2cTarget, UartPeer } from "@solder-os/sim";
import { expect, test, vi } from "vitest";
import { takeResetFlags } from "../src/drivers/reset-reason.js";
import { Stm32Watchdog } from "../src/drivers/watchdog.js";
import { RESETS } from "../src/families/f4/layout.js";
import { BASE, I2C, I2C_SR1, SPI } from "../src/registers.js";
import { createBoard, createModel } from "../src/sim/nucleo-f446re.js";

function start() {
  const machine = createModel();
  return { machine, board: createBoard(machine.bus, machine.core) };
}

test("a pin that cannot serve a function lists those that can", () => {
  const { board } = start();
  expect(() => board.spi({ sclk: "D2" })).toThrow(/^D2 cannot be SPI sclk. These pins can: PA5, /);
  expect(() => board.spi({ sclk: "D13", mosi: "PB15" })).toThrow(
    "PB15 cannot be SPI mosi beside D13. These pins can: PA7, PB5",
  );
});

test("a pin or a unit that is in use is refused, until its port is closed", () => {
  const { board } = start();
  const spi = board.spi({ sclk: "D13", mosi: "D11" });
  expect(() => board.pwm("PA7")).toThrow("PA7 is in use");
  expect(() => board.spi({ sclk: "PA5" })).toThrow("SPI1 is in use");
  expect(() => board.serial({ tx: "D1", rx: "D0" })).toThrow("USART2 is in use");
  spi.close();
  expect(board.pwm("PA7").set(1000, 500)).toBeGreaterThanOrEqual(0);
});

test("the model refuses a peripheral that has no clock, and a reserved register", () => {
  const { machine, board } = start();
  expect(() => machine.bus.write32(BASE.SPI1 + SPI.CR1, 0)).toThrow(/SPI1.*clock/);
  board.spi({ sclk: "D13" });
  expect(() => machine.bus.write32(BASE.SPI1 + 0x80, 0)).toThrow(/SPI1/);
});

test("the model refuses to send on a pin that has another function", () => {
  const { machine, board } = start();
  board.pin("PA2").configureInput("none");
  expect(() => {
    board.console.writeByte(1);
    machine.advance(1e6);
  }).toThrow("no pin has the function USART2_tx");
});

test("RTS holds the peer back until a byte is read", () => {
  const { machine, board } = start();
  const port = board.serial({ tx: "PA9", rx: "PA10", rts: "PA12" });
  port.configure(115_200);
  const lines = { tx: machine.pin("PA9"), rx: machine.pin("PA10"), rts: machine.pin("PA12") };
  new UartPeer(machine.time, lines, { baudRate: 115_200 }).send([1, 2, 3]);
  function readLate() {
    machine.advance(1e6);
    return port.readByte();
  }
  expect([readLate(), readLate(), readLate()]).toEqual([1, 2, 3]);
});

test("knows that the watchdog caused the reset", () => {
  const { machine, board } = start();
  machine.onReset = () => {};
  expect(board.watchdog().causedReset()).toBe(false);
  board.watchdog().start(10);
  machine.advance(30e6);
  const afterReset = () =>
    new Stm32Watchdog(machine.bus, board.clock, 32, takeResetFlags(machine.bus, RESETS)).causedReset();
  expect([afterReset(), afterReset()]).toEqual([true, false]);
});

test("gives its bus to a driver from outside the HAL", () => {
  const { machine, board } = start();
  expect(board.chip()).toMatchObject({ name: "STM32F446", bus: machine.bus });
});

test.each(["PA5", "PB13", "PC10"])("SPI on %s spans 0.2 to 2 MHz", (sclk) => {
  expect(start().board.spi({ sclk }).capabilities).toMatchObject({ minimumHz: 164_063, maximumHz: 21e6 });
});

test("I2C with nothing attached finds no device, and does not time out", () => {
  const port = start().board.i2c({ scl: "D15", sda: "D14" });
  expect(port.transfer(0x48, new Uint8Array(0), new Uint8Array(0))).toBe(Status.noDevice);
});

test("an I2C transfer goes on through a spurious bus error", () => {
  const { machine, board } = start();
  const sensor = { start: () => true, write: () => true, read: () => 0x5a };
  attachI2cTarget(machine.time, { scl: machine.pin("D15"), sda: machine.pin("D14") }, sensor);
  const read32 = machine.bus.read32.bind(machine.bus);
  vi.spyOn(machine.bus, "read32").mockImplementation(
    (address) => read32(address) | (address === BASE.I2C1 + I2C.SR1 ? I2C_SR1.BERR : 0),
  );
  const rx = new Uint8Array(2);
  const status = board.i2c({ scl: "D15", sda: "D14" }).transfer(0x48, Uint8Array.of(1), rx);
  expect([status, ...rx]).toEqual([Status.ok, 0x5a, 0x5a]);
});

test("the calendar takes a time straight after its start, and another straight after that", () => {
  const rtc = start().board.rtc();
  rtc.write(1_700_000_000);
  rtc.write(1_800_000_000);
  expect(rtc.read()).toBe(1_800_000_000);
});
