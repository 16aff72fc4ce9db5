import { assertElements, assertEqual } from "@solder-os/testing";
import { OpenFlag } from "../file-system.js";
import { StorageStatus } from "../status.js";
import {
  CREATE,
  emptyInfo,
  type FileSystemCase,
  type FileSystemRig,
  fileSystemCases,
  load,
  opened,
  sample,
  save,
} from "./file-system-rig.js";
import { treeCases } from "./file-system-tree.js";

const { ok, closed, exists, invalidArgument, isDirectory, notFound } = StorageStatus;

function openingCases(it: FileSystemCase): void {
  it("opens a missing file only to create it", (files) => {
    assertEqual(files.open("a", OpenFlag.read), notFound, "open to read");
    assertEqual(files.open("a", OpenFlag.write), notFound, "open to write");
    assertEqual(files.open("a", OpenFlag.create), invalidArgument, "open for no access");
    assertEqual(files.stat("a", emptyInfo()), notFound, "stat");
    assertEqual(files.close(opened(files, "a", CREATE | OpenFlag.exclusive)), ok, "close");
    assertEqual(load(files, "a").length, 0, "size");
  });

  it("keeps a file's bytes on opening, unless it is to truncate", (files) => {
    save(files, "a", sample(20));
    assertEqual(files.open("a", CREATE | OpenFlag.exclusive | OpenFlag.truncate), exists, "exclusive open");
    files.close(opened(files, "a", CREATE));
    assertElements(load(files, "a"), sample(20), "file");
    files.close(opened(files, "a", OpenFlag.write | OpenFlag.truncate));
    assertEqual(load(files, "a").length, 0, "size");
  });

  it("does not open a directory as a file", (files) => {
    files.makeDirectory("d");
    assertEqual(files.open("d", OpenFlag.read), isDirectory, "open to read");
    assertEqual(files.open("d", CREATE), isDirectory, "open to create");
    assertEqual(files.open("", OpenFlag.read), isDirectory, "open the root");
  });

  it("gives a handle only the access that it asked for", (files) => {
    save(files, "a", sample(8));
    const reader = opened(files, "a", OpenFlag.read);
    assertEqual(files.write(reader, 0, sample(4, 9)), closed, "write");
    assertEqual(files.truncate(reader, 0), closed, "truncate");
    assertEqual(files.readDirectory(reader, emptyInfo()), closed, "readDirectory");
    assertEqual(files.close(reader), ok, "close");
    const writer = opened(files, "a", OpenFlag.write);
    assertEqual(files.read(writer, 0, new Uint8Array(4)), closed, "read");
    files.close(writer);
    assertElements(load(files, "a"), sample(8), "file");
  });

  it("refuses a handle that is closed", (files) => {
    const file = opened(files, "a", CREATE | OpenFlag.read);
    files.close(file);
    assertEqual(files.read(file, 0, new Uint8Array(1)), closed, "read");
    assertEqual(files.write(file, 0, sample(1)), closed, "write");
    assertEqual(files.size(file), closed, "size");
    assertEqual(files.truncate(file, 0), closed, "truncate");
    assertEqual(files.sync(file), closed, "sync");
    assertEqual(files.close(file), closed, "close");
  });

  it("releases what it closes", (files) => {
    save(files, "a", sample(1));
    for (let round = 0; round < 100; round++) {
      assertEqual(files.close(opened(files, "a", OpenFlag.read)), ok, "close a file");
      assertEqual(files.close(files.openDirectory("")), ok, "close a directory");
    }
  });
}

function contentCases(it: FileSystemCase): void {
  it("reads back what it wrote, around the sizes of blocks", (files) => {
    for (const size of [0, 1, 63, 511, 512, 513, 1500]) {
      save(files, "a", sample(size, size));
      assertElements(load(files, "a"), sample(size, size), `file of ${size}`);
    }
  });

  it("reads less only at the end, and fills only that much", (files) => {
    save(files, "a", sample(10));
    const file = opened(files, "a", OpenFlag.read);
    const bytes = new Uint8Array(10);
    assertEqual(files.read(file, 7, bytes.subarray(1, 9)), 3, "count across the end");
    assertElements(bytes, [0, ...sample(10).subarray(7), 0, 0, 0, 0, 0, 0], "buffer");
    assertEqual(files.read(file, 10, bytes), 0, "count at the end");
    assertEqual(files.read(file, 5000, bytes), 0, "count past the end");
    assertEqual(files.read(file, 0, bytes.subarray(0, 0)), 0, "count of nothing");
    files.close(file);
  });

  it("overwrites in place, and reads that before a sync", (files) => {
    save(files, "a", sample(700));
    const expected = sample(700);
    expected.set(sample(30, 5).subarray(3), 500);
    const file = opened(files, "a", OpenFlag.read | OpenFlag.write);
    assertEqual(files.write(file, 500, sample(30, 5).subarray(3)), 27, "count");
    const bytes = new Uint8Array(700);
    assertEqual(files.read(file, 0, bytes), 700, "count");
    assertElements(bytes, expected, "open file");
    files.close(file);
    assertElements(load(files, "a"), expected, "closed file");
  });

  it("fills a gap with zeros, even where other bytes were", (files) => {
    save(files, "a", sample(700));
    const file = opened(files, "a", OpenFlag.write);
    assertEqual(files.truncate(file, 2), ok, "shorten");
    assertEqual(files.size(file), 2, "size");
    assertEqual(files.write(file, 600, sample(700).subarray(600, 602)), 2, "count");
    assertEqual(files.truncate(file, 650), ok, "lengthen");
    assertEqual(files.size(file), 650, "size");
    files.close(file);
    assertElements(load(files, "a"), sample(650).fill(0, 2, 600).fill(0, 602), "file");
  });

  it("refuses a position or a size that is negative or no integer", (files) => {
    save(files, "a", sample(4));
    const file = opened(files, "a", OpenFlag.read | OpenFlag.write);
    for (const bad of [-1, 0.5, Number.NaN]) {
      assertEqual(files.read(file, bad, new Uint8Array(1)), invalidArgument, `read at ${bad}`);
      assertEqual(files.write(file, bad, sample(1, 9)), invalidArgument, `write at ${bad}`);
      assertEqual(files.truncate(file, bad), invalidArgument, `truncate to ${bad}`);
    }
    files.close(file);
    assertElements(load(files, "a"), sample(4), "file");
  });

  it("keeps two open files apart", (files) => {
    const first = opened(files, "a", CREATE);
    const second = opened(files, "b", CREATE);
    for (let start = 0; start < 900; start += 300) {
      files.write(first, start, sample(900, 1).subarray(start, start + 300));
      files.write(second, start, sample(900, 2).subarray(start, start + 300));
    }
    files.close(first);
    files.close(second);
    assertElements(load(files, "a"), sample(900, 1), "first file");
    assertElements(load(files, "b"), sample(900, 2), "second file");
  });

  it("keeps the bytes of a synced file that was never closed", (files, remount) => {
    const file = opened(files, "a", CREATE);
    files.write(file, 0, sample(600));
    assertEqual(files.sync(file), ok, "sync");
    assertElements(load(remount(), "a"), sample(600), "file");
  });
}

/** It needs room for 16 files and 8 KiB of their bytes, 3 open handles, and names of 208 characters. */
export function fileSystemSuite(rig: FileSystemRig): void {
  const it = fileSystemCases(rig);
  openingCases(it);
  contentCases(it);
  treeCases(it);
}
