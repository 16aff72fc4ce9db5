import { assertBetween, assertElements, assertEqual, skip, test } from "@solder-os/testing";
import type { BlockDevice } from "../block-device.js";
import { StorageStatus } from "../status.js";

/**
 * Runs one case on a device of at least three sectors, whose content may be anything and is destroyed. `reopen` gives
 * the device as it would be after a restart, with nothing left of what was only in RAM.
 */
export type BlockDeviceRig = (
  body: (device: BlockDevice, reopen: () => BlockDevice) => void,
) => void | Promise<void>;

const { ok, invalidArgument } = StorageStatus;
/** More than two pages of a NOR flash or blocks of a card, and little enough for a chip with 16 KiB of RAM. */
const LONG = 1100;
const MOST_SECTORS = 4096;

function roundUp(length: number, unit: number): number {
  return length + ((unit - (length % unit)) % unit);
}

/** Bytes that depend on their address, so that those which land in the wrong place show. */
function pattern(address: number, length: number, salt: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) {
    const at = address + index;
    bytes[index] = (at % 251) + (at % 241) * 3 + salt;
  }
  return bytes;
}

function write(device: BlockDevice, address: number, length: number, salt = 0): void {
  assertEqual(device.program(address, pattern(address, length, salt)), ok, `program at ${address}`);
}

function erase(device: BlockDevice, address: number, size: number): void {
  assertEqual(device.erase(address, size), ok, `erase at ${address}`);
}

function expectBytes(device: BlockDevice, address: number, expected: Uint8Array): void {
  const buffer = new Uint8Array(expected.length).fill(0x5a);
  assertEqual(device.read(address, buffer), ok, `read at ${address}`);
  assertElements(buffer, expected, `bytes at ${address}`);
}

function expectWritten(device: BlockDevice, address: number, length: number, salt = 0): void {
  expectBytes(device, address, pattern(address, length, salt));
}

function expectErased(device: BlockDevice, address: number, length: number): void {
  if (device.erasedValue !== undefined)
    expectBytes(device, address, new Uint8Array(length).fill(device.erasedValue));
}

/** Erases whole sectors from 0 until they hold `length` bytes or the device ends, and returns their size. */
function eraseStart(device: BlockDevice, length: number): number {
  let end = 0;
  while (end < length && end < device.size) end += device.eraseSize(end);
  erase(device, 0, end);
  return end;
}

/** The first and last units of a sector. */
function edges(device: BlockDevice, sector: number): number[] {
  const last = sector + device.eraseSize(sector) - device.programSize;
  return last === sector ? [sector] : [sector, last];
}

/** Erases three sectors, writes their edges, and returns where they start. */
function markThreeSectors(device: BlockDevice): number[] {
  const second = device.eraseSize(0);
  const sectors = [0, second, second + device.eraseSize(second)];
  for (const sector of sectors) erase(device, sector, device.eraseSize(sector));
  for (const sector of sectors) {
    for (const edge of edges(device, sector)) write(device, edge, device.programSize);
  }
  return sectors;
}

function expectMarks(device: BlockDevice, sectors: number[]): void {
  for (const sector of sectors) {
    for (const edge of edges(device, sector)) expectWritten(device, edge, device.programSize);
  }
}

export function blockDeviceSuite(rig: BlockDeviceRig): void {
  function check(name: string, body: (device: BlockDevice, reopen: () => BlockDevice) => void): void {
    test(`BlockDevice: ${name}`, () => rig(body));
  }

  check("has sectors that are made of units, and fill it", (device) => {
    assertBetween(device.readSize, 1, device.programSize, "readSize");
    assertEqual(device.programSize % device.readSize, 0, "programSize modulo readSize");
    if (device.erasedValue !== undefined) assertBetween(device.erasedValue, 0, 255, "erasedValue");
    let sector = 0;
    for (let count = 0; count < MOST_SECTORS && sector < device.size; count++) {
      const size = device.eraseSize(sector);
      assertBetween(size, 1, device.size - sector, `eraseSize at ${sector}`);
      assertEqual(size % device.programSize, 0, `eraseSize at ${sector} modulo programSize`);
      assertEqual(
        device.eraseSize(sector + size - 1),
        size,
        `eraseSize at the end of the sector at ${sector}`,
      );
      sector += size;
    }
    for (const address of [-1, device.size]) {
      assertEqual(device.eraseSize(address), invalidArgument, `eraseSize at ${address}`);
    }
  });

  check("reads back a long program, whole and in parts", (device) => {
    const { programSize, readSize } = device;
    const room = eraseStart(device, LONG + 2 * programSize) - programSize;
    const length = Math.min(roundUp(LONG, programSize), room);
    write(device, programSize, length);
    expectWritten(device, programSize, length);
    expectErased(device, 0, programSize);
    for (let units = 1; units <= 7 && 2 * units * readSize <= length; units++) {
      expectWritten(device, programSize + units * readSize, units * readSize);
    }
  });

  check("programs units in any order, and leaves their neighbours alone", (device) => {
    const { programSize } = device;
    const units = Math.min(eraseStart(device, 6 * programSize) / programSize, 6) | 0;
    for (const unit of [1, 5, 2, 0, 4, 3]) {
      if (unit >= units) continue;
      expectErased(device, unit * programSize, programSize);
      write(device, unit * programSize, programSize);
    }
    for (let unit = 0; unit < units; unit++) expectWritten(device, unit * programSize, programSize);
  });

  check("programs and reads across sectors", (device) => {
    const boundary = device.eraseSize(0);
    eraseStart(device, boundary + 1);
    write(device, boundary - device.programSize, 2 * device.programSize);
    expectWritten(device, boundary - device.programSize, 2 * device.programSize);
  });

  check("erases one sector, and no more", (device) => {
    const [first, second, third] = markThreeSectors(device);
    erase(device, second, third - second);
    expectMarks(device, [first, third]);
    for (const edge of edges(device, second)) {
      expectErased(device, edge, device.programSize);
      write(device, edge, device.programSize, 0x55);
      expectWritten(device, edge, device.programSize, 0x55);
    }
  });

  check("erases several sectors in one call", (device) => {
    const [first, second, third] = markThreeSectors(device);
    erase(device, first, third);
    expectMarks(device, [third]);
    for (const edge of [...edges(device, first), ...edges(device, second)]) {
      expectErased(device, edge, device.programSize);
    }
  });

  check("reaches its last byte, and does not wrap around", (device) => {
    const { size, programSize } = device;
    const last = size - programSize;
    const lastSize = device.eraseSize(last);
    // Where the last unit would land, if the top bit of its address were dropped.
    let topBit = 1;
    while (topBit * 2 <= last) topBit *= 2;
    const alias = last - topBit - ((last - topBit) % programSize);
    const before = new Uint8Array(programSize);
    erase(device, size - lastSize, lastSize);
    assertEqual(device.read(alias, before), ok, `read at ${alias}`);
    const bytes = before.map((byte) => byte ^ 0xa5);
    assertEqual(device.program(last, bytes), ok, `program at ${last}`);
    expectBytes(device, last, bytes);
    expectBytes(device, alias, before);
  });

  check("uses only the view that it is given, and does not keep it", (device) => {
    const length = roundUp(5, device.programSize);
    eraseStart(device, length);
    const memory = new Uint8Array(length + 2).fill(0xa5);
    const view = memory.subarray(1, 1 + length);
    view.set(pattern(0, length, 0));
    assertEqual(device.program(0, view), ok, "program");
    assertElements(view, pattern(0, length, 0), "the caller's bytes");
    view.fill(0);
    assertEqual(device.read(0, view), ok, "read");
    assertElements(view, pattern(0, length, 0), "bytes");
    assertElements([memory[0], memory[length + 1]], [0xa5, 0xa5], "bytes around the view");
  });

  check("does nothing for an empty range", (device) => {
    const sectors = markThreeSectors(device);
    for (const address of [0, sectors[1], device.size]) {
      assertEqual(device.read(address, new Uint8Array(0)), ok, `read at ${address}`);
      assertEqual(device.program(address, new Uint8Array(0)), ok, `program at ${address}`);
      assertEqual(device.erase(address, 0), ok, `erase at ${address}`);
    }
    expectMarks(device, sectors);
  });

  check("refuses a range outside it, and changes nothing", (device) => {
    const { size, programSize } = device;
    const lastSize = device.eraseSize(size - 1);
    const twoUnits = new Uint8Array(2 * programSize);
    erase(device, size - lastSize, lastSize);
    for (const address of [-programSize, size - programSize, size, Math.max(size, 0x1_0000_0000)]) {
      assertEqual(device.read(address, twoUnits), invalidArgument, `read at ${address}`);
      assertEqual(device.program(address, twoUnits), invalidArgument, `program at ${address}`);
    }
    expectErased(device, size - programSize, programSize);
    write(device, size - programSize, programSize);
    assertEqual(device.erase(size - lastSize, 2 * lastSize), invalidArgument, "erase across the end");
    assertEqual(device.erase(size, -lastSize), invalidArgument, "erase of a negative size");
    assertEqual(device.erase(-device.eraseSize(0), device.eraseSize(0)), invalidArgument, "erase before 0");
    expectWritten(device, size - programSize, programSize);
  });

  check("refuses a misaligned read or program, and changes nothing", (device) => {
    const { readSize, programSize } = device;
    if (programSize === 1) skip("any range is aligned");
    eraseStart(device, 2 * programSize);
    if (readSize > 1) {
      assertEqual(device.read(1, new Uint8Array(readSize)), invalidArgument, "read at 1");
      assertEqual(device.read(0, new Uint8Array(readSize + 1)), invalidArgument, "read of an odd length");
    }
    assertEqual(device.program(1, new Uint8Array(programSize)), invalidArgument, "program at 1");
    assertEqual(
      device.program(0, new Uint8Array(programSize + 1)),
      invalidArgument,
      "program of an odd length",
    );
    expectErased(device, 0, 2 * programSize);
  });

  check("refuses to erase a part of a sector, and changes nothing", (device) => {
    if (device.eraseSize(0) === 1) skip("any range is aligned");
    const sectors = markThreeSectors(device);
    const [, second, third] = sectors;
    const step = device.programSize < Math.min(second, third - second) ? device.programSize : 1;
    assertEqual(device.erase(step, second - step), invalidArgument, "erase from inside a sector");
    assertEqual(device.erase(step, second), invalidArgument, "erase of a sector's size from inside it");
    assertEqual(device.erase(0, third - step), invalidArgument, "erase that ends inside a sector");
    expectMarks(device, sectors);
  });

  check("keeps what was synced over a restart", (device, reopen) => {
    const [first, second, third] = markThreeSectors(device);
    erase(device, second, third - second);
    write(device, second, device.programSize, 0x55);
    assertEqual(device.sync(), ok, "sync");
    const restarted = reopen();
    assertEqual(restarted.size, device.size, "size");
    expectMarks(restarted, [first, third]);
    expectWritten(restarted, second, device.programSize, 0x55);
  });
}
