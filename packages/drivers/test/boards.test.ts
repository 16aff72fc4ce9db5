// The drivers' defaults and refusals, on the chips' own ports.
import { expect, test } from "vitest";
import * as nrf52840 from "../../targets-nrf5x/src/sim/nrf52840-dk.js";
import * as nucleo from "../../targets-stm32/src/sim/nucleo-f446re.js";
import { I2c, InterruptIn, PwmOut, Qspi, SpiBus, SpiSlave } from "../src/index.js";

function start({ createModel, createBoard }) {
  const machine = createModel();
  return createBoard(machine.bus, machine.core);
}

const NUCLEO_QSPI = { sclk: "PB2", ssel: "PB6", io0: "PC9", io1: "PC10", io2: "NC", io3: "NC" };
const DK_QSPI = { sclk: "P0.19", ssel: "P0.17", io0: "P0.20", io1: "P0.21", io2: "P0.22", io3: "P0.23" };

test.each(
  [
    [I2c, (board) => board.i2c({ scl: "D15", sda: "D14" }), { frequencyHz: 10 }],
    [PwmOut, (board) => board.pwm("D9"), { periodUs: 0 }],
    [InterruptIn, (board) => board.pinInterrupt("D2", "up"), { edge: "up" }],
    [
      SpiSlave,
      (board) => board.spiSlave({ sclk: "D13", mosi: "D11", miso: "D12", ssel: "A2" }),
      { bits: 12 },
    ],
    [Qspi, (board) => board.qspi(NUCLEO_QSPI), { mode: 1 }],
  ].map(([Driver, open, options]) => ({ name: Driver.name, Driver, open, options })),
)("$name frees its pins when it refuses its options", ({ Driver, open, options }) => {
  const board = start(nucleo);
  expect(() => new Driver(open(board), options)).toThrow(expect.objectContaining({ name: "DriverError" }));
  expect(new Driver(open(board))).toBeInstanceOf(Driver);
});

test("Qspi opens with no options on every board that has it", () => {
  const ports = [start(nucleo).qspi(NUCLEO_QSPI), start(nrf52840).qspi(DK_QSPI)];
  expect(ports.map((port) => new Qspi(port).frequencyHz)).toEqual([2e6, 2e6]);
});

test("an SPI rate that is too low is told the chip's lowest", () => {
  const bus = new SpiBus(start(nrf52840).spi({ sclk: "D13" }));
  expect(() => bus.addDevice({ frequencyHz: 100_000 })).toThrow("from 125000");
});
