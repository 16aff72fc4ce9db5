// Mbed's collections copy the master record into the log, where it can look like the start of another store.

import fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../scratch.js";
import { area, copiedMaster, record } from "../tdb/image.js";
import { listed } from "./run.js";

const AREA_SIZE = 4096;

/** Each area is a list of its parts. */
function saved(...areas) {
  const bytes = Buffer.alloc(2 * AREA_SIZE, 0xff);
  for (const [index, parts] of areas.entries()) bytes.set(Buffer.concat(parts), index * AREA_SIZE);
  const path = join(scratch(), "image.bin");
  fs.writeFileSync(path, bytes);
  return path;
}

const geometry = (programSize) => ["--erase-size", AREA_SIZE, "--program-size", programSize];

test("a copy is no store where another program size would have its master record", () => {
  const log = (version) => [area(16, version, [["key", "v".repeat(61)]]), copiedMaster(16, 1)];
  const path = saved(log(3), [...log(4), record(16, "new", "1")]);
  for (const options of [geometry(16), []])
    expect(listed(path, ...options)).toEqual({ key: "76".repeat(61), new: "31" });
});

test("a copy is no store after the blank head of a collection that was cut short", () => {
  const path = saved([Buffer.alloc(768, 0xff), copiedMaster(256, 1)], [area(256, 2, [["key", "1"]])]);
  for (const options of [geometry(256), []]) expect(listed(path, ...options)).toEqual({ key: "31" });
});

test("a copy is no store after a value of zeros", () => {
  const zeros = Buffer.alloc(256 + 72 - 108 - 24 - "key".length);
  const path = saved([area(4, 3, [["key", zeros]]), copiedMaster(4, 1)], [area(4, 2)]);
  expect(listed(path, ...geometry(4))).toEqual({ key: zeros.toString("hex") });
});
