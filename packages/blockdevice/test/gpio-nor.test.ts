// @needs time
import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BlockDeviceError, GpioNorBlockDevice, QspiNorBlockDevice, SpiNorBlockDevice } from "../src/index.js";
import { norChips, SerialNorModel } from "../src/sim/index.js";
import { counting, onGpio, onWires, readBack, withWord } from "./boards.js";

const { MX25R6435F, MX25L25635E, SST26VF064B, W25Q512JV } = norChips;
const attach = (spec) => (machine, pins) => new SerialNorModel(machine, pins, spec);

/** Pins with no board behind them, which is quicker. */
function onPins(spec) {
  const bench = onWires(spec ? attach(spec) : () => undefined);
  const pinOn = (name) => {
    const line = bench.machine.pin(name);
    const end = line.connect("the test's pin");
    const write = (level) => {
      bench.machine.time.advance(100);
      end.drive(level);
    };
    return {
      write,
      configureOutput: write,
      configureInput: (pull) => end.pull(pull),
      read: () => line.level,
    };
  };
  const [sclk, mosi, miso] = ["sclk", "mosi", "miso"].map(pinOn);
  return {
    ...bench,
    open: (more) => new GpioNorBlockDevice({ ...bench.options, sclk, mosi, miso, ...more }),
  };
}

const large = withWord(MX25R6435F, 2, () => 2 ** 28 - 1, { size: 2 ** 25, fourByte: ["bank-register"] });
const protectedAtPowerUp = (bits) =>
  withWord(MX25R6435F, 1, (word) => (word & ~0x18) | bits, { powerUpProtection: "status" });
const CHIPS = {
  ...norChips,
  "chip with a bank register": withWord(large, 16, (word) => (word & 0xff_ffff) | 0x0800_0000),
  "chip of 4 Gbit": withWord(W25Q512JV, 2, () => 0x8000_0020, { size: 2 ** 29 }),
  "chip that is protected until a write of its status": protectedAtPowerUp(0x18),
  "chip that is protected until a volatile write": protectedAtPowerUp(0x08),
};

describe("on the MX25R6435F", () => {
  // Its first MiB, since the suite erases and reads back sectors all over a chip.
  const bench = onPins(withWord(MX25R6435F, 2, () => 2 ** 23 - 1, { size: 2 ** 20 }));
  blockDeviceSuite((body) => body(bench.open(), bench.open));
});

test.each(Object.keys(CHIPS))("erases, programs and reads the last sector of a %s, and no other", (name) => {
  const { size } = CHIPS[name];
  const { chip, open } = onPins(CHIPS[name]);
  chip.memory.write(size - 0x1001, new Uint8Array(0x1001));
  const device = open();
  expect([
    device.size,
    device.erase(size - 0x1000, 0x1000),
    device.program(size - 300, counting(300)),
  ]).toEqual([size, 0, 0]);
  expect([chip.memory.read(size - 300, 300), readBack(device, size - 300, 300)]).toEqual([
    counting(300),
    counting(300),
  ]);
  expect(chip.memory.read(size - 0x1001, 2)).toEqual(Uint8Array.of(0, 0xff));
});

test.each([
  ["nrf52840-dk", "qspi", "MX25R6435F"],
  ["nrf52840-dk", "qspi", "W25Q512JV"],
  ["nucleo-f446re", "spi", "MX25L25635E"],
  ["nucleo-f446re", "spi", "SST26VF064B"],
])("on %s, it and the driver for %s each open the %s as the other has left it", (name, wiring, part) => {
  const { board, machine, chip, names, options } = onGpio(name, wiring, attach(norChips[part]));
  const address = norChips[part].size - 16;
  const { ssel, ...pins } = names;
  for (const round of [0, 1]) {
    const port = wiring === "qspi" ? board.qspi(names) : board.spi(pins);
    const Device = wiring === "qspi" ? QspiNorBlockDevice : SpiNorBlockDevice;
    const general = new Device(port, { select: options.select, clock: board.clock, hasPowerDown: true });
    expect([general.program(address + 4 * round, Uint8Array.of(1, 2)), general.powerDown()]).toEqual([0, 0]);
    port.close();
    expect(new GpioNorBlockDevice(options).program(address + 4 * round + 2, Uint8Array.of(3, 4))).toBe(0);
  }
  expect(chip.memory.read(address, 8)).toEqual(Uint8Array.of(1, 2, 3, 4, 1, 2, 3, 4));
  if (wiring === "qspi")
    expect([names.io2, names.io3].map((pin) => machine.pin(pin).level)).toEqual([true, true]);
});

test("takes four address bytes from the start, where the chip always does", () => {
  const spec = withWord(MX25L25635E, 1, (word) => (word & ~0x6_0000) | 0x4_0000);
  const { chip, open } = onPins(spec);
  // The model has no such kind, so the same chip with its true table is put in that mode first.
  const { sfdp } = spec;
  spec.sfdp = MX25L25635E.sfdp;
  open();
  spec.sfdp = sfdp;
  chip.opcodes.length = 0;
  expect([open().program(2 ** 24, Uint8Array.of(7)), chip.memory.at(2 ** 24)]).toEqual([0, 7]);
  expect(chip.opcodes).not.toContain(0xb7);
});

test("opens a chip that is still erasing from before a reset, and gives up on one that stays busy", () => {
  const { chip, clock, machine, open } = onPins(MX25R6435F);
  chip.busyUs = 20_000_000;
  clock.tickUs = 100_000;
  const device = open();
  expect([device.erase(0, 0x1000), Math.round(machine.time.nowNs / 1e9)]).toEqual([-5, 9]);
  expect(open).toThrow("stays busy");
  expect(readBack(open(), 0, 1)).toEqual(Uint8Array.of(0xff));
});

test("reports the changes that a protected chip ignores", () => {
  const { chip, open } = onPins(W25Q512JV);
  chip.status[0] = 0x1c;
  chip.memory.write(0xfff, [0]);
  const device = open();
  expect([device.program(0, counting(4)), device.erase(0, 0x1000), chip.status[0]]).toEqual([-5, -5, 0x1c]);
});

test("takes a larger sector only on a chip that cannot erase 4 KiB everywhere", () => {
  expect(onPins(SST26VF064B).open({ sectorSize: 0x8000 }).eraseSize(0)).toBe(0x1000);
  const { chip, open } = onPins(withWord(MX25R6435F, 1, (word) => word | 3));
  expect([open({ sectorSize: 0x8000 }).erase(0x8000, 0x8000), chip.opcodes.includes(0x52)]).toEqual([
    0,
    true,
  ]);
  expect(() => open({ sectorSize: 0x2000 })).toThrow("no erase of that sectorSize");
});

test("says at once that no chip answers, or that it cannot reach all of one", () => {
  const { machine, open } = onPins(undefined);
  expect(open).toThrow("no flash with SFDP answers");
  expect(machine.time.nowNs).toBeLessThan(1e6);
  expect(onPins(withWord(large, 16, (word) => word & 0xff_ffff)).open).toThrow("an address above 16 MiB");
});

test("with any word of its table changed, it opens a chip or names the cause", () => {
  const property = fc.property(fc.integer({ min: 1, max: 16 }), fc.nat(2 ** 32 - 1), (number, word) => {
    const spec = withWord(W25Q512JV, number, () => word, {
      fourByte: ["opcodes", "command", "bank-register"],
    });
    try {
      const device = onPins(spec).open();
      return device.size > 0 && device.eraseSize(0) === 0x1000;
    } catch (error) {
      return error instanceof BlockDeviceError;
    }
  });
  fc.assert(property, { seed: 23, numRuns: 60 });
});
