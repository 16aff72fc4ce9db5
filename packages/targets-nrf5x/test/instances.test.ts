import { Status } from "@solder-os/hal";
import { attachI2cTarget, attachSpiTarget, UartPeer } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { NRF52840 } from "../src/boards/chips.js";
import { BASE, TWI, UART } from "../src/registers/common.js";
import { start } from "./boards.js";

const NONE = new Uint8Array(0);
const spiOn = (board, sclk) => board.spi({ sclk });

/** The index of the instance, among those at these addresses, whose register selects the pin. */
function selecting(machine, bases, register, pin) {
  const number = machine.pins.indexOf(machine.pin(pin));
  return bases.findIndex((base) => machine.bus.read32(base + register) === number);
}

/** Talks to a device on the pins, and returns the instance that did. */
function i2cInstance(machine, port, pins) {
  const lines = { scl: machine.pin(pins.scl), sda: machine.pin(pins.sda) };
  const detach = attachI2cTarget(machine.time, lines, {
    start: () => true,
    write: () => true,
    read: () => 0,
  });
  expect(port.transfer(0x50, Uint8Array.of(1), NONE)).toBe(Status.ok);
  detach();
  return selecting(machine, [BASE.SPI0, BASE.SPI1], TWI.PSEL_SCL, pins.scl);
}

describe("SPI and I2C ports", () => {
  const sensor = { scl: "D15", sda: "D14" };
  const display = { scl: "D1", sda: "D0" };

  test("SPI takes instances from 2 down, and then shares 2", () => {
    const { board } = start("nrf52-dk");
    expect(["D2", "D3", "D4", "D5"].map((sclk) => spiOn(board, sclk).instance)).toEqual([2, 1, 0, 2]);
  });

  test("I2C takes instances from 0 up, and then shares 0", () => {
    const { machine, board } = start("nrf52-dk");
    const buses = [sensor, display, { scl: "A0", sda: "A1" }];
    const ports = buses.map((pins) => board.i2c(pins));
    expect(ports.map((port, index) => i2cInstance(machine, port, buses[index]))).toEqual([0, 1, 0]);
  });

  test("ports on the same pins share, and the last to close frees the instance", () => {
    const { board } = start("nrf52-dk");
    const [first, second] = [spiOn(board, "D13"), spiOn(board, "P0.25")];
    first.close();
    expect([first.instance, second.instance, spiOn(board, "D2").instance]).toEqual([2, 2, 1]);
    second.close();
    expect(spiOn(board, "D3").instance).toBe(2);
  });

  test("a table overrides the order, and an instance that cannot serve is refused", () => {
    const { machine, board } = start("nrf52-dk");
    board.assignInstances({
      spi: [{ sclk: "D13", instance: 0 }],
      i2c: [
        { scl: "D15", instance: 1 },
        { scl: "D1", instance: 2 },
      ],
    });
    expect(spiOn(board, "P0.25").instance).toBe(0);
    expect(i2cInstance(machine, board.i2c(sensor), sensor)).toBe(1);
    expect(() => board.i2c(display)).toThrow("instance 2 cannot be i2c. These can: 0, 1");
  });

  test.each(["microbit", "nrf52-dk"])("SPI and I2C take turns on one instance of %s", (name) => {
    const { machine, board, pins } = start(name);
    const [sclk, mosi, scl, sda] = pins;
    board.assignInstances({ spi: [{ sclk, instance: 0 }], i2c: [{ scl, instance: 0 }] });
    const spi = board.spi({ sclk, mosi });
    const i2c = board.i2c({ scl, sda });
    const format = { bits: 8, mode: 3 };
    spi.configure(format, 1e6);
    const frames = [];
    attachSpiTarget(
      { sclk: machine.pin(sclk), mosi: machine.pin(mosi) },
      { format, peek: () => undefined, receive: (frame) => frames.push(frame) },
    );
    spi.transfer(Uint8Array.of(1, 2), NONE, 0);
    expect(i2cInstance(machine, i2c, { scl, sda })).toBe(0);
    spi.startTransfer(Uint8Array.of(3, 4), NONE, 0);
    expect(i2c.transfer(0x50, NONE, NONE)).toBe(Status.busy);
    machine.advance(1e6);
    expect(i2cInstance(machine, i2c, { scl, sda })).toBe(0);
    expect(frames).toEqual([1, 2, 3, 4]);
  });

  test("a slave shares with nobody", () => {
    const { board } = start("nrf52-dk");
    board.spiSlave({ sclk: "D13", mosi: "D11", miso: "D12", ssel: "D10" });
    expect(["D2", "D3", "D4"].map((sclk) => spiOn(board, sclk).instance)).toEqual([1, 0, 1]);
    expect(() => board.spiSlave({ sclk: "A0", mosi: "A1", miso: "A2", ssel: "A3" })).toThrow(
      "no instance is free for spiSlave",
    );
  });
});

describe("serial ports", () => {
  const modem = { tx: "D1", rx: "D0" };
  const gps = { tx: "D3", rx: "D2" };

  function open(board, pins) {
    const port = board.serial(pins);
    port.configure(115_200);
    return port;
  }

  function send(machine, port, byte) {
    const status = port.writeByte(byte);
    machine.advance(200_000);
    return status;
  }

  const instanceOn = (machine, pin) => selecting(machine, NRF52840.uarts, UART.PSEL_TXD, pin);

  test("the nRF52840 gives out instance 1, then the console's, and then refuses", () => {
    const { machine, board } = start("nrf52840-dk");
    open(board, modem);
    open(board, gps);
    expect([instanceOn(machine, "D1"), instanceOn(machine, "D3")]).toEqual([1, 0]);
    expect(() => board.serial({ tx: "D5", rx: "D4" })).toThrow("no instance is free for serial");
    expect(() => board.serial({ tx: "P0.6", rx: "P0.8" })).toThrow("no instance is free for serial");
  });

  test("a table overrides the order", () => {
    const { machine, board } = start("nrf52840-dk");
    board.assignInstances({
      serial: [
        { tx: "D1", instance: 0 },
        { tx: "D3", instance: 2 },
      ],
    });
    open(board, modem);
    expect(instanceOn(machine, "D1")).toBe(0);
    expect(() => board.serial(gps)).toThrow("there is no serial instance 2: the highest is 1");
  });

  test("ports on the same pins share: all send, and the newest receives", () => {
    const { machine, board } = start("nrf52840-dk");
    const [first, second, third] = [open(board, modem), open(board, modem), open(board, modem)];
    const lines = { tx: machine.pin("D1"), rx: machine.pin("D0") };
    const peer = new UartPeer(machine.time, lines, { baudRate: 115_200 });
    function readAll(byte) {
      peer.send([byte]);
      machine.advance(200_000);
      return [first, second, third].map((port) => port.readByte());
    }
    for (const [index, port] of [first, second, third].entries()) send(machine, port, index);
    expect(readAll(7)).toEqual([Status.wouldBlock, Status.wouldBlock, 7]);
    second.close();
    third.close();
    expect(readAll(8)).toEqual([8, Status.closed, Status.closed]);
    expect([send(machine, second, 3), send(machine, first, 4)]).toEqual([Status.closed, Status.ok]);
    expect(peer.received).toEqual([0, 1, 2, 4]);
  });

  test.each(["microbit", "nrf52-dk"])("the console of %s pauses while another port has the UART", (name) => {
    const { machine, board, pins } = start(name);
    board.console.writeByte(1);
    const port = open(board, { tx: pins[0], rx: pins[1] });
    expect(send(machine, board.console, 2)).toBe(Status.busy);
    port.close();
    expect(send(machine, board.console, 3)).toBe(Status.ok);
    expect(machine.console.received).toEqual([1, 3]);
  });
});
