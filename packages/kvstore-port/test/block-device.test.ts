import { collectResults } from "@solder-os/testing";
import { expect, test } from "vitest";
import { blockDeviceSuite } from "../src/conformance/index.js";

const SIZE = 8192;
const SECTOR = 1024;
const fits = (address, length, unit) =>
  address >= 0 && length >= 0 && address + length <= SIZE && address % unit === 0 && length % unit === 0;

/** A flash whose changes reach the medium at a sync. */
function soundDevice(medium) {
  const cells = medium.slice();
  function checked(isValid, act) {
    if (isValid) act();
    return isValid ? 0 : -22;
  }
  return {
    cells,
    size: SIZE,
    readSize: 2,
    programSize: 4,
    erasedValue: 0xff,
    eraseSize: (address) => (fits(address, 1, 1) ? SECTOR : -22),
    read: (address, buffer) =>
      checked(fits(address, buffer.length, 2), () =>
        buffer.set(cells.subarray(address, address + buffer.length)),
      ),
    program: (address, bytes) =>
      checked(fits(address, bytes.length, 4), () => {
        for (const [index, byte] of bytes.entries()) cells[address + index] &= byte;
      }),
    erase: (address, size) =>
      checked(fits(address, size, SECTOR), () => cells.fill(0xff, address, address + size)),
    sync: () => checked(true, () => medium.set(cells)),
  };
}

async function failuresOf(breakage) {
  const results = await collectResults(() =>
    blockDeviceSuite((body) => {
      const medium = new Uint8Array(SIZE);
      const open = () => {
        const sound = soundDevice(medium);
        return { ...sound, ...breakage(sound) };
      };
      body(open(), open);
    }),
  );
  return results.filter(({ outcome }) => outcome !== "passed").map(({ name }) => name);
}

const folded = (address) => (address >= 0 && address < SIZE ? address % (SIZE / 2) : address);

const breakages = [
  ["gives a sector size past its end", "has sectors", () => ({ eraseSize: () => SECTOR })],
  [
    "wraps a program within a page",
    "a long program",
    (sound) => ({
      program(address, bytes) {
        for (const [index, byte] of bytes.entries())
          sound.cells[(address & ~255) | ((address + index) & 255)] &= byte;
        return 0;
      },
    }),
  ],
  [
    "pads a program with zeros",
    "leaves their neighbours",
    (sound) => ({ program: (address, bytes) => sound.program(address, Uint8Array.of(...bytes, 0, 0, 0, 0)) }),
  ],
  [
    "stops a program at the end of a sector",
    "across sectors",
    (sound) => ({
      program: (address, bytes) => sound.program(address, bytes.subarray(0, SECTOR - (address % SECTOR))),
    }),
  ],
  ["erases nothing", "erases one sector", () => ({ erase: () => 0 })],
  [
    "erases too much",
    "and no more",
    (sound) => ({ erase: (address, size) => sound.erase(address, size + SECTOR) }),
  ],
  [
    "erases only the first sector",
    "several sectors",
    (sound) => ({ erase: (at) => sound.erase(at, SECTOR) }),
  ],
  ["has another erased value", "erases one sector", () => ({ erasedValue: 0 })],
  [
    "drops the top bit of every address",
    "does not wrap around",
    (sound) => ({
      read: (address, buffer) => sound.read(folded(address), buffer),
      program: (address, bytes) => sound.program(folded(address), bytes),
      erase: (address, size) => sound.erase(folded(address), size),
    }),
  ],
  [
    "ignores the offset of a view",
    "only the view",
    (sound) => ({
      program: (address, bytes) => sound.program(address, new Uint8Array(bytes.buffer, 0, bytes.length)),
    }),
  ],
  [
    "takes an empty erase for a sector",
    "an empty range",
    (sound) => ({ erase: (address, size) => sound.erase(address, size || SECTOR) }),
  ],
  [
    "cuts an address to 32 bits",
    "a range outside it",
    (sound) => ({ read: (address, buffer) => sound.read(address | 0, buffer) }),
  ],
  [
    "programs what fits before it refuses",
    "a range outside it",
    (sound) => ({
      program(address, bytes) {
        if (address + bytes.length > SIZE) sound.program(address, bytes.subarray(0, 4));
        return sound.program(address, bytes);
      },
    }),
  ],
  [
    "rounds a program's address",
    "a misaligned read or program",
    (sound) => ({ program: (address, bytes) => sound.program(address - (address % 4), bytes) }),
  ],
  [
    "rounds an erase's address",
    "a part of a sector",
    (sound) => ({ erase: (address, size) => sound.erase(address - (address % SECTOR), size) }),
  ],
  ["does not sync", "what was synced", () => ({ sync: () => 0 })],
];

test("the block device suite passes a sound device", async () => {
  expect(await failuresOf(() => ({}))).toEqual([]);
});

test.each(breakages)("the block device suite fails a device that %s", async (_, failure, breakage) => {
  expect(await failuresOf(breakage)).toContainEqual(expect.stringContaining(failure));
});
