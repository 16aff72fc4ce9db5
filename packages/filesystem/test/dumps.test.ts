// @needs build
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { locate } from "../src/cli/locate.js";
import { Files, formatFat, formatLittlefs, mount } from "../src/index.js";
import { pattern, scratch } from "./rig.js";

const command = fileURLToPath(new URL("../bin/fsimage.js", import.meta.url));
const PAGE = 4096;
const DATA = Buffer.from(pattern(30_000));
const erased = (size) => Buffer.alloc(size, 0xff);
const firmware = Buffer.concat([Buffer.from("12345678littlefs\0"), pattern(2 * PAGE - 17)]);

function volume(format, size = 32 * PAGE) {
  const device = new HeapBlockDevice({ size, eraseSize: PAGE, programSize: 16 });
  (format === "fat" ? formatFat : formatLittlefs)(device);
  const files = new Files(mount(device));
  files.writeFileSync("/data.bin", DATA);
  files.close();
  return Buffer.from(device.bytes);
}

function dataIn(image, offset) {
  const device = new HeapBlockDevice({ size: image.length, eraseSize: 1, programSize: 1 });
  device.bytes.set(image);
  return Buffer.from(
    new Files(mount(locate(device, offset).device, { readOnly: true })).readFileSync("/data.bin"),
  );
}

function fsimage(image, line) {
  const cwd = scratch();
  fs.writeFileSync(join(cwd, "a.img"), image);
  return { cwd, ...spawnSync(process.execPath, [command, ...line.split(" ")], { cwd, encoding: "utf8" }) };
}

it("takes the offset of a partition whose FAT follows one erased sector", () => {
  const dump = Buffer.concat([firmware, erased(PAGE), volume("fat", 100 * PAGE)]);
  expect(dataIn(dump, 2 * PAGE).equals(DATA)).toBe(true);
});

describe.for(["littlefs", "fat"])("%s", (format) => {
  const image = volume(format, 100 * PAGE);
  const trimmed = image.subarray(0, image.findLastIndex((byte) => byte !== 0xff) + 1);

  it("is found in a dump of the whole flash, behind firmware", () => {
    const dump = Buffer.concat([firmware, image, erased(PAGE)]);
    expect([dataIn(dump).equals(DATA), dataIn(dump, 2 * PAGE).equals(DATA)]).toEqual([true, true]);
    expect(dataIn(dump.subarray(PAGE)).equals(DATA)).toBe(true);
    expect(() => dataIn(dump, PAGE)).toThrow(/no volume starts at 0x1000.* at 0x2000$/);
  });

  it("is read though its erased end was cut off", () => {
    const { cwd, status, stderr } = fsimage(trimmed, "unpack a.img out");
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining(`ends ${image.length - trimmed.length} bytes before`),
    ]);
    expect(fs.readFileSync(join(cwd, "out/data.bin")).equals(DATA)).toBe(true);
    expect(dataIn(Buffer.concat([firmware, trimmed])).equals(DATA)).toBe(true);
  });

  it("reports a file whose end was cut off", () => {
    const cut = trimmed.subarray(0, -3 * PAGE);
    const { cwd, status } = fsimage(cut, "unpack a.img out");
    expect([status, fs.readdirSync(join(cwd, "out")), fsimage(cut, "check a.img").status]).toEqual([
      1,
      [],
      1,
    ]);
  });
});

describe("FAT behind a partition table", () => {
  const device = new HeapBlockDevice({ size: 100 * PAGE, eraseSize: 512, programSize: 16 });
  formatFat(device, { clusterSize: PAGE });
  const files = new Files(mount(device));
  const data = DATA.subarray(0, PAGE + 10);
  files.writeFileSync("/data.bin", data);
  files.close();
  const table = Buffer.alloc(512);
  table[450] = 1;
  table.writeUInt32LE(1, 454);
  table.writeUInt32LE(device.size / 512, 458);
  table.writeUInt16LE(0xaa55, 510);
  const disk = Buffer.concat([table, device.bytes]);
  const lastCluster = disk.indexOf(data.subarray(0, PAGE)) + PAGE;

  it("is read though its erased end was cut off", () => {
    expect(dataIn(disk.subarray(0, lastCluster + 10)).equals(data)).toBe(true);
  });

  it("reports a lost cluster that is not aligned in the image", () => {
    expect(lastCluster % PAGE).not.toBe(0);
    const { status, stderr } = fsimage(disk.subarray(0, lastCluster), "unpack a.img out");
    expect([status, stderr]).toEqual([1, expect.stringContaining("/data.bin goes on beyond the end")]);
  });
});

it("lists the volumes of a dump that has several, and takes --offset", () => {
  const dump = Buffer.concat([firmware, volume("littlefs"), volume("fat")]);
  expect(fsimage(dump, "list a.img").stderr).toContain("--offset: littlefs at 0x2000, FAT at 0x22000");
  expect(fsimage(dump, "check a.img --offset 0x22000").stdout).toMatch(/^FAT12/);
  expect(fsimage(dump, "check a.img --offset 1G").stderr).toContain("the image has only 0x42000 bytes");
});

it("finds a littlefs whose first block is erased", () => {
  const image = volume("littlefs");
  const newer = image.readUInt32LE(PAGE) > image.readUInt32LE(0) ? PAGE : 0;
  image.copy(image, PAGE, newer, newer + PAGE);
  expect(dataIn(Buffer.concat([firmware, image.fill(0xff, 0, PAGE)])).equals(DATA)).toBe(true);
});

it("packs littlefs with a limit on names", () => {
  const cwd = scratch();
  fs.writeFileSync(join(cwd, "nine.char"), "");
  const pack = (limit) =>
    spawnSync(
      process.execPath,
      [command, ..."pack . a.img --format littlefs --size 64K --name-max".split(" "), limit],
      { cwd, encoding: "utf8" },
    );
  expect(pack("8").stderr).toContain("a name has 9 bytes, and the most is 8");
  expect(pack("32").status).toBe(0);
  expect(fs.readFileSync(join(cwd, "a.img")).readUInt32LE(32)).toBe(32);
});

describe("ESP-IDF's wear levelling", () => {
  const PAGES = 32;
  const image = volume("fat", PAGES * PAGE);
  const words = (values) => Buffer.from(Uint32Array.from(values).buffer);
  const crcOf = (bytes) => crc32(bytes, 0xffff_ffff);
  const sealed = (values) => Buffer.concat([words(values), words([crcOf(words(values))])]);
  const sector = (...parts) => Buffer.concat([...parts, erased(PAGE)], PAGE);

  /** Moves the spare page as the chip does: the next page is copied into it. */
  function partitionAfter(steps, version = 2) {
    const pages = [
      erased(PAGE),
      ...Array.from({ length: PAGES }, (_, n) => image.subarray(n * PAGE, (n + 1) * PAGE)),
    ];
    for (let step = 0; step < steps; step++) pages[step % pages.length] = pages[(step + 1) % pages.length];
    const [laps, spare, id] = [Math.floor(steps / pages.length) % PAGES, steps % pages.length, 0xffff_fff0];
    const marks = words(Array.from({ length: 4 * spare }, (_, n) => crcOf(words([id + n]))));
    const state = sector(sealed([0, pages.length, laps, 0, 16, PAGE, 2, id, ...Array(7).fill(0)]), marks);
    const settings = sector(sealed([0, (PAGES + 4) * PAGE, PAGE, PAGE, 16, 16, version, 32]));
    return Buffer.concat([...pages, state, state, settings]);
  }

  it("is undone after any number of steps, alone or in a dump", () => {
    const property = fc.property(fc.oneof(fc.nat(70), fc.nat(2000)), fc.boolean(), (steps, inDump) => {
      const partition = partitionAfter(steps);
      return dataIn(inDump ? Buffer.concat([firmware, partition, erased(40 * PAGE)]) : partition).equals(
        DATA,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it("names the partition's start when --offset points at the boot sector within it", () => {
    const dump = Buffer.concat([firmware, partitionAfter(40)]);
    const bootSector = dump.indexOf(image.subarray(0, 512));
    expect(() => dataIn(dump, bootSector)).toThrow(/no volume starts at 0x22000.* FAT at 0x2000$/);
  });

  it("takes the second state if the first is erased, and names what it cannot read", () => {
    const partition = partitionAfter(40);
    expect(dataIn(partition.fill(0xff, 33 * PAGE, 34 * PAGE)).equals(DATA)).toBe(true);
    expect(() => dataIn(partition.fill(0xff, 34 * PAGE, 35 * PAGE))).toThrow("both states");
    expect(() => dataIn(partitionAfter(0, 1))).toThrow("version 1");
  });
});
