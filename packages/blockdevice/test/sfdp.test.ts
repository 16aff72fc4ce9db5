import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockDeviceError } from "../src/index.js";
import { findRegions } from "../src/nor/regions.js";
import { parseSfdp } from "../src/nor/sfdp.js";
import { norChips } from "../src/sim/index.js";

const seeded = { seed: 216, numRuns: 1500 };

function readerOf(bytes) {
  return (address) => [3, 2, 1, 0].reduce((word, index) => word * 256 + (bytes[address + index] ?? 0xff), 0);
}

/** The SST26's tables, with another density and sector map. Its erases are of 4, 8, 32 and 64 KiB. */
function withMap(size, words) {
  const bytes = new Uint8Array(1024);
  bytes.set(norChips.SST26VF064B.sfdp);
  const view = new DataView(bytes.buffer);
  view.setUint32(bytes[12] + 4, size * 8 - 1, true);
  bytes[19] = words.length;
  for (const [index, word] of words.entries()) view.setUint32(bytes[20] + index * 4, word, true);
  return readerOf(bytes);
}

const region = (size, types) => (size / 256 - 1) * 256 + 0xf0 + types;
const map = (id, isLast, regions) => [
  0xff00_00fe + (regions.length - 1) * 0x1_0000 + id * 256 + isLast,
  ...regions,
];

test("reads the times that Zephyr's JESD216 sample prints for the MX25R family", () => {
  const chip = parseSfdp(readerOf(norChips.MX25R6435F.sfdp));
  expect(chip).toMatchObject({ size: 2 ** 23, pageSize: 256, longestProgramUs: 5376, quadEnable: 2 });
  expect(chip.eraseTypes.map(({ opcode, size, longestUs }) => [opcode, size, longestUs])).toEqual([
    [0x20, 4096, 384_000],
    [0x52, 32_768, 1_920_000],
    [0xd8, 65_536, 3_840_000],
  ]);
});

test("takes the latest revision of the basic table that it understands", () => {
  const bytes = norChips.MX25R6435F.sfdp.slice();
  const header = (minor, major, words) => [0, minor, major, words, 0x30, 0, 0, 0xff];
  bytes.set([2, 0xff, ...header(0, 1, 9), ...header(6, 1, 16), ...header(9, 2, 1)], 6);
  expect(parseSfdp(readerOf(bytes)).pageSize).toBe(256);
  bytes[6] = 0;
  expect(parseSfdp(readerOf(bytes))).toMatchObject({ pageSize: 64, quadEnable: undefined });
});

test("reads a density that is given as a power of two", () => {
  const bytes = norChips.W25Q512JV.sfdp.slice();
  bytes.set([33, 0, 0, 0x80], 0x34);
  expect(parseSfdp(readerOf(bytes)).size).toBe(2 ** 30);
});

test("asks the chip which map holds, and takes what small sectors leave of a block as one sector", () => {
  const read = withMap(2 ** 20, [
    ...[0x08ff_65fc, 0x0000_0004, 0x0430_35fd, 0],
    ...map(0, 0, [region(2 ** 20, 8)]),
    ...map(2, 1, [region(0x4000, 1), region(0xc000, 8), region(0xf_0000, 8)]),
  ]);
  const asked = [];
  const regions = findRegions(parseSfdp(read), read, (...command) =>
    asked.push(command) === 1 ? 0x08 : 0xfb,
  );
  expect(asked).toEqual([
    [0x65, 3, 4, 8],
    [0x35, 0, 0, 0],
  ]);
  expect(regions.map(({ sectorSize }) => sectorSize)).toEqual([0x1000, 0xc000, 0x1_0000]);
  expect(() => findRegions(parseSfdp(read), read, () => 0xff)).toThrow("for its configuration, 3");
});

test("gives back any map that is written", () => {
  const regions = fc.array(fc.tuple(fc.integer({ min: 1, max: 64 }), fc.integer({ min: 1, max: 15 })), {
    minLength: 1,
  });
  const holds = fc.property(regions, (written) => {
    const size = written.reduce((sum, [blocks]) => sum + blocks * 0x1_0000, 0);
    const words = written.map(([blocks, types]) => region(blocks * 0x1_0000, types));
    const read = withMap(size, map(0, 1, words));
    const found = findRegions(parseSfdp(read), read, () => 0);
    const typesOf = ({ eraseTypes }) => eraseTypes.reduce((sum, { bit }) => sum + bit, 0);
    expect(found.map((each) => [(each.end - each.start) / 0x1_0000, typesOf(each)])).toEqual(written);
  });
  fc.assert(holds, { ...seeded, numRuns: 200 });
});

test("for damaged tables, gives sectors that fill the chip or an error of its own, after a bounded count of reads", () => {
  const damage = fc.array(fc.tuple(fc.integer({ min: 4, max: 0x88 }), fc.nat(255)), {
    minLength: 1,
    maxLength: 12,
  });
  const outcomes = new Set();
  const holds = fc.property(fc.constantFrom(...Object.values(norChips)), damage, ({ sfdp }, changes) => {
    const bytes = sfdp.slice();
    for (const [address, byte] of changes) bytes[address] = byte;
    let reads = 0;
    const read = (address) => {
      if (++reads > 2500) throw new Error("too many reads");
      return readerOf(bytes)(address);
    };
    try {
      const chip = parseSfdp(read);
      let end = 0;
      for (const each of findRegions(chip, read, () => 0)) {
        expect([each.start, (each.end - each.start) % each.sectorSize]).toEqual([end, 0]);
        end = each.end;
      }
      expect([end, end >= 256 && end <= 2 ** 32, chip.longestProgramUs > 0]).toEqual([chip.size, true, true]);
      outcomes.add("parsed");
    } catch (error) {
      if (!(error instanceof BlockDeviceError)) throw error;
      outcomes.add(error.code);
    }
  });
  fc.assert(holds, seeded);
  expect([...outcomes].sort()).toEqual(["CORRUPT", "UNSUPPORTED", "parsed"]);
});
