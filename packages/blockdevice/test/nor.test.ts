import { describe, expect, test } from "vitest";
import { QspiNorBlockDevice, SpiNorBlockDevice } from "../src/index.js";
import { norChips, SerialNorModel } from "../src/sim/index.js";
import { counting, onQspi, onWires, readBack, withWord } from "./boards.js";

const { MX25R6435F, MX25L25635E, SST26VF064B, W25Q512JV } = norChips;
const attach = (spec) => (machine, pins) => new SerialNorModel(machine, pins, spec);
const spi = (spec) => onWires(attach(spec));
const open = (bench, options = {}) => new SpiNorBlockDevice(bench.port, { ...bench.options, ...options });
const openQuad = (bench, options = {}) =>
  new QspiNorBlockDevice(bench.port, { ...bench.options, ...options });

/** The opcodes that an action sends, without the write enables. */
function opcodesOf(chip, action) {
  chip.opcodes.length = 0;
  action();
  return chip.opcodes.filter((opcode) => opcode !== 0x06);
}

test.each([
  ["nrf52840-dk", "MX25R6435F", 4, [0x02, 0xeb]],
  ["nrf52840-dk", "MX25R6435F", 2, [0x02, 0xbb]],
  ["nrf52840-dk", "MX25R6435F", 1, [0x02, 0x0b]],
  ["nrf52840-dk", "W25Q512JV", 4, [0x02, 0xeb]],
  ["nrf52840-dk", "MX25L25635E", 4, [0x02, 0xbb]],
  ["nucleo-f446re", "W25Q512JV", 4, [0x12, 0xbc]],
  ["stm32f446", "W25Q512JV", 4, [0x12, 0xec]],
  ["stm32f446", "SST26VF064B", 4, [0x02, 0xeb]],
])("on %s, the %s with up to %i lines is driven with %j", (board, name, lines, opcodes) => {
  const bench = onQspi(board, attach(norChips[name]));
  const device = openQuad(bench, { lines });
  const address = device.size - 9;
  expect(opcodesOf(bench.chip, () => expect(device.program(address, counting(9))).toBe(0))).toEqual(opcodes);
  expect([device.size, device.jedecId]).toEqual([norChips[name].size, norChips[name].jedecId]);
  expect(bench.chip.memory.read(address, 9)).toEqual(counting(9));
  const usesQuad = [0xeb, 0xec].includes(opcodes[1]);
  expect(bench.chip.status.some((register) => register !== 0)).toBe(usesQuad);
});

describe.each([0, 1, 2, 3, 4, 5, 6])("with quad enable method %i", (method) => {
  const spec = withWord(MX25R6435F, 15, (word) => (word & ~0x70_0000) | (method << 20), {
    quadEnable: method,
  });

  test("reads on four lines, keeps the other status bits, and stores the bit once if it can be read", () => {
    const bench = onQspi("stm32f446", attach(spec));
    const isReadable = method !== 1 && method !== 4;
    bench.chip.status.splice(0, 2, 0x80, isReadable ? 0x08 : 0);
    bench.chip.memory.write(0, counting(32));
    const device = openQuad(bench);
    expect(opcodesOf(bench.chip, () => expect(readBack(device, 0, 32)).toEqual(counting(32)))).toEqual([
      0xeb,
    ]);
    expect([bench.chip.status[0] & 0x80, bench.chip.status[1] & 0x08]).toEqual([0x80, isReadable ? 0x08 : 0]);
    const writes = opcodesOf(bench.chip, () => openQuad(bench)).filter((each) =>
      [0x01, 0x31, 0x3e].includes(each),
    );
    expect(writes).toEqual(isReadable ? [] : [0x01]);
  });
});

test("falls back to two lines when the other two do not work", () => {
  const bench = onQspi("stm32f446", attach(MX25R6435F));
  bench.chip.memory.write(0, counting(16));
  bench.machine.pin("PE2").stick(true);
  const device = openQuad(bench);
  expect(opcodesOf(bench.chip, () => expect(readBack(device, 0, 16)).toEqual(counting(16)))).toEqual([0xbb]);
});

test("reaches the top of a chip that has only a bank register, and refuses one that has no way", () => {
  const large = withWord(MX25R6435F, 2, () => 2 ** 28 - 1, { size: 2 ** 25, fourByte: ["bank-register"] });
  const bench = spi(withWord(large, 16, (word) => (word & 0xff_ffff) | 0x0800_0000));
  expect(open(bench).program(2 ** 25 - 1, Uint8Array.of(7))).toBe(0);
  expect(bench.chip.memory.at(2 ** 25 - 1)).toBe(7);
  expect(() => open(spi(withWord(large, 16, (word) => word & 0xff_ffff)))).toThrow("an address above 16 MiB");
});

test.each([
  ["MX25R6435F", 0x7000, 0x1_a000, [0x20, 0x52, 0xd8, 0x20]],
  ["W25Q512JV", 0x1ff_e000, 0x1_3000, [0x21, 0x21, 0xdc, 0x21]],
  ["SST26VF064B", 0x1000, 0x2_0000, [0x20, 0xd8, 0xd8, 0xd8, 0xd8, 0xd8, 0x20]],
  ["SST26VF064B", 0x7f_0000, 0xf000, [0xd8, 0xd8, 0xd8, 0xd8, 0x20]],
])("the %s erases from %i with the largest blocks that fit", (name, address, size, opcodes) => {
  const bench = spi(norChips[name]);
  const device = open(bench, { verify: false });
  bench.chip.memory.write(address - 1, new Uint8Array(size + 2));
  expect(opcodesOf(bench.chip, () => device.erase(address, size))).toEqual(opcodes);
  const cells = bench.chip.memory.read(address - 1, size + 2);
  expect([cells.indexOf(0xff), cells.indexOf(0, 1)]).toEqual([1, size + 1]);
});

test.each([0x06, 0x50])("lifts the protection of a power-up, after the write enable %i", (enable) => {
  const volatile = (word) => (word & ~0x18) | (enable === 0x06 ? 0x18 : 0x08);
  const bench = spi(withWord(MX25R6435F, 1, volatile, { powerUpProtection: "status" }));
  const device = open(bench);
  expect(bench.chip.opcodes[bench.chip.opcodes.indexOf(0x01) - 1]).toBe(enable);
  expect(device.program(0, counting(4))).toBe(0);
});

test("keeps a stored protection unless asked, and reports the changes that the chip ignores", () => {
  const bench = spi(W25Q512JV);
  bench.chip.status.splice(0, 2, 0x1c, 0x02);
  bench.chip.memory.write(0xfff, [0]);
  const device = open(bench);
  expect([device.program(0, counting(4)), device.erase(0, 0x1000)]).toEqual([-5, -5]);
  const unprotected = open(bench, { unprotect: true });
  expect([unprotected.erase(0, 0x1000), unprotected.program(0, counting(4))]).toEqual([0, 0]);
  expect(bench.chip.status).toEqual([0, 0x02]);
});

test("opens a chip that is asleep, or still erasing from before a reset", () => {
  const bench = spi(SST26VF064B);
  bench.talk(0xb9);
  expect(open(bench).size).toBe(2 ** 23);
  bench.chip.busyUs = 5000;
  bench.talk(0x06);
  bench.talk(0x20, 0, 0, 0);
  expect(open(bench).size).toBe(2 ** 23);
});

test("waits as long as the chip's tables allow, gives up soon after, and reads nothing from a busy chip", () => {
  const bench = spi(MX25R6435F);
  const device = open(bench, { verify: false });
  bench.clock.tickUs = 2000;
  bench.chip.busyUs = 384_000;
  expect(device.erase(0, 0x1000)).toBe(0);
  bench.chip.busyUs = 2_000_000;
  expect([device.erase(0, 0x1000), readBack(device, 0, 1)]).toEqual([-5, -5]);
  expect(readBack(device, 0, 1)).toEqual(Uint8Array.of(0xff));
});

test.each([false, true])("says so when the chip's output is stuck at %s", (level) => {
  const bench = spi(MX25L25635E);
  const device = open(bench, { verify: false });
  bench.machine.pin("miso").stick(level);
  expect([device.program(0, counting(1)), device.erase(0, 0x1000)]).toEqual([-5, -5]);
  expect(() => open(bench)).toThrow(expect.objectContaining({ code: "NO_DEVICE", errno: -6 }));
});

test("refuses a chip with no SFDP, and a rate that the port lacks", () => {
  expect(() => open(spi({ ...MX25R6435F, sfdp: new Uint8Array(0) }))).toThrow("the ID 0xc22817 has no SFDP");
  expect(() => open(spi(MX25R6435F), { frequencyHz: 8 })).toThrow("frequencyHz is 8");
});

test("does not select the chip while the bus is busy", () => {
  const bench = spi(MX25R6435F);
  const device = open(bench);
  let selections = 0;
  bench.machine.pin("ssel").onEdge(() => selections++);
  bench.port.configure = () => -16;
  expect([readBack(device, 0, 4), device.erase(0, 0x1000), selections]).toEqual([-5, -5, 0]);
});

test.each([
  ["with no write enable", [[0x02, 0, 0, 0, 1]]],
  ["wraps in its page", [[0x06], [0x02, 0, 0, 0xff, 1, 2]]],
  ["0x0 is not erased", [[0x06], [0x02, 0, 0, 0, 1]]],
  ["while it is busy", [[0x06], [0x20, 0, 0, 0], [0x06]]],
  ["more than 3 address bytes", [[0x06], [0x20, 0, 0, 0, 0]]],
  ["while it recovers", [[0x66], [0x99], [0x06]]],
  ["has no command 0xb7", [[0xb7]]],
])("the model objects: %s", (message, commands) => {
  const bench = spi(MX25R6435F);
  bench.chip.memory.write(0, [0]);
  bench.port.configure({ bits: 8, mode: 0 }, 8e6);
  expect(() => commands.map((bytes) => bench.talk(...bytes))).toThrow(message);
});
