import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";
import { Machine, SpiMaster } from "@solder-os/sim";
import * as microbit from "@solder-os/targets-nrf5x/sim/microbit";
import * as nrf52840 from "@solder-os/targets-nrf5x/sim/nrf52840-dk";
import * as nucleo from "@solder-os/targets-stm32/sim/nucleo-f446re";
import { loadBoard } from "../../targets-stm32/test/own-board.js";

const arduino = { sclk: "D13", mosi: "D11", miso: "D12", ssel: "D10" };
const quadspi = { sclk: "PB2", ssel: "PB6", io0: "PC9", io1: "PC10", io2: "PE2", io3: "PA1" };

const boards = {
  microbit: { ...microbit, spi: { sclk: "P13", miso: "P14", mosi: "P15", ssel: "P16" } },
  "nrf52840-dk": {
    ...nrf52840,
    spi: arduino,
    qspi: { sclk: "P0.19", ssel: "P0.17", io0: "P0.20", io1: "P0.21", io2: "P0.22", io3: "P0.23" },
  },
  // Its chip's package has no pin for io2.
  "nucleo-f446re": { ...nucleo, spi: arduino, qspi: { ...quadspi, io2: "NC", io3: "NC" } },
  stm32f446: { ...(await loadBoard({ chip: "stm32f446ze" })), qspi: quadspi },
};

export function startBoard(name) {
  const machine = boards[name].createModel();
  return { machine, board: boards[name].createBoard(machine.bus, machine.core) };
}

/** A board's SPI. `attach` adds the chip first, as it is on the board before the program starts. */
export function onSpi(name, attach) {
  const { machine, board } = startBoard(name);
  const { ssel, ...pins } = boards[name].spi;
  const chip = attach(machine, boards[name].spi);
  return { machine, chip, port: board.spi(pins), options: { select: board.pin(ssel), clock: board.clock } };
}

/** The pins of a board's SPI or QSPI, as GPIO. */
export function onGpio(name, wiring, attach) {
  const { machine, board } = startBoard(name);
  const names = boards[name][wiring];
  const chip = attach(machine, names);
  const { sclk, ssel, io0: mosi = names.mosi, io1: miso = names.miso, io2, io3 } = names;
  const pins = Object.entries({ sclk, mosi, miso, select: ssel, io2, io3 }).filter(([, pin]) => pin);
  const options = Object.fromEntries(pins.map(([role, pin]) => [role, board.pin(pin)]));
  return { machine, board, chip, names, options: { ...options, clock: board.clock } };
}

export function onQspi(name, attach) {
  const { machine, board } = startBoard(name);
  const chip = attach(machine, boards[name].qspi);
  return { machine, chip, port: board.qspi(boards[name].qspi), options: { clock: board.clock } };
}

/** An SPI master with no board behind it, which is quicker. Reading its clock passes `tickUs`. */
export function onWires(attach) {
  const pins = { sclk: "sclk", mosi: "mosi", miso: "miso", ssel: "ssel" };
  const machine = new Machine({ pins: Object.keys(pins), interruptCount: 1, clockHz: () => 1e6 });
  const chip = attach(machine, pins);
  const master = new SpiMaster({
    sclk: machine.pin("sclk"),
    mosi: machine.pin("mosi"),
    miso: machine.pin("miso"),
  });
  const ssel = machine.pin("ssel").connect("the select");
  function select(level) {
    machine.time.advance(1000);
    ssel.drive(level);
    machine.time.advance(1000);
  }
  const port = {
    capabilities: { minimumHz: 100_000 },
    configure(format, frequencyHz) {
      master.configure(format, frequencyHz);
      return frequencyHz;
    },
    exchange: (frame) => machine.time.finish(master.frame(frame)),
    transfer(tx, rx, fill) {
      const count = Math.max(tx.length, rx.length);
      for (let index = 0; index < count; index++) rx[index] = port.exchange(tx[index] ?? fill);
      return count;
    },
  };
  const clock = {
    tickUs: 20,
    nowUs() {
      machine.time.advance(clock.tickUs * 1000);
      return Math.floor(machine.time.nowNs / 1000);
    },
  };
  /** Sends bytes in one selection, and returns those that came in. */
  function talk(...bytes) {
    select(false);
    const answer = bytes.map(port.exchange);
    select(true);
    return answer;
  }
  return {
    machine,
    chip,
    port,
    clock,
    talk,
    options: { select: { configureOutput: select, write: select }, clock },
  };
}

/** Runs the suite on one bench, which is made at the first case and serves them all. */
export function conforms(createBench, Device, options = {}) {
  let bench: ReturnType<typeof createBench>;
  let device: unknown;
  const open = () => {
    device = new Device(bench.port, { ...bench.options, ...options });
    return device;
  };
  blockDeviceSuite((body) => {
    bench ??= createBench();
    body(device ?? open(), open);
  });
}

export const counting = (length) => Uint8Array.from({ length }, (_, index) => index % 251);

export function readBack(device, address, length) {
  const buffer = new Uint8Array(length);
  const status = device.read(address, buffer);
  return status < 0 ? status : buffer;
}

/** The chip, with one word of its basic table changed. */
export function withWord(spec, number, change, behaviour) {
  const sfdp = spec.sfdp.slice();
  const view = new DataView(sfdp.buffer, sfdp[12] + (number - 1) * 4);
  view.setUint32(0, change(view.getUint32(0, true)), true);
  return { ...spec, ...behaviour, sfdp };
}
