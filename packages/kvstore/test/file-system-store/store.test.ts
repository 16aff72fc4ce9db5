import fs from "node:fs";
import { join } from "node:path";
import { OpenFlag, StorageStatus } from "@solder-os/kvstore-port";
import { fileSystemSuite, kvStoreSuite } from "@solder-os/kvstore-port/conformance";
import { FolderFileSystem } from "@solder-os/targets-node";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeName, encodedName } from "../../src/file-system-store/file-names.js";
import { FileSystemStore } from "../../src/index.js";
import { codeOf, contentsOf, scratch } from "../scratch.js";
import { MemoryFileSystem, seeded } from "./memory-file-system.js";

const MODELS = [
  ["like littlefs", false],
  ["like Windows", true],
];

/** Magic, header size and revision, as Mbed OS 6.17.0's `key_metadata_t` has them. The flags follow. */
const HEADER = "545353460c000100";

function put(files, name, hex) {
  files.makeDirectory("kvstore");
  const file = files.open(`kvstore/${name}`, OpenFlag.write | OpenFlag.create);
  files.write(file, 0, Buffer.from(hex, "hex"));
  expect(files.close(file)).toBe(StorageStatus.ok);
}

function putAsMbed(files, key, text) {
  put(files, key, `${HEADER}00000000${Buffer.from(text).toString("hex")}`);
}

describe.each(MODELS)("the model %s", (_, likeWindows) => {
  fileSystemSuite((body) => {
    const files = new MemoryFileSystem(seeded(1), likeWindows);
    body(files, () => files.reboot());
  });
});

describe.each(MODELS)("on a file system %s", (_, likeWindows) => {
  kvStoreSuite("FileSystemStore", (body) => {
    let files = new MemoryFileSystem(seeded(1), likeWindows);
    body(() => {
      expect(files.handles.size).toBe(0);
      files = files.reboot();
      return new FileSystemStore(files);
    });
  });

  test("keeps apart keys that the file system would take for one another", () => {
    const keys = [
      ...[".", "..", "...", "a", "A", "a.", "a..", ".a", "\u00e9", "e\u0301", "\u00c9", "\ufeffa", "\u0001"],
      ...["con", "CON", "nul.txt", "Com1", "lpt9.a.b", "configuration", "CONFIG~1", "UNFINI~1"],
      ...["unfinishedvalue", "key", "k".repeat(127), "K".repeat(127), `${"é".repeat(63)}.`],
    ];
    for (const order of [keys, keys.toReversed()]) {
      const files = new MemoryFileSystem(seeded(1), likeWindows);
      const store = new FileSystemStore(files);
      for (const key of order) {
        expect(store.get(key), key).toBeUndefined();
        store.set(key, key);
      }
      const reopened = new FileSystemStore(files);
      expect(contentsOf(reopened)).toEqual(new Map(keys.map((key) => [key, key])));
      expect(files.root.children.size).toBe(1);
      for (const key of order) expect(reopened.remove(key), key).toBe(true);
      expect([...new FileSystemStore(files).keys()]).toEqual([]);
    }
  });

  test("does not take Mbed's file of one key for another case of it", () => {
    const files = new MemoryFileSystem(seeded(1), likeWindows);
    putAsMbed(files, "Name", "Mbed's");
    const store = new FileSystemStore(files);
    expect([store.get("name"), store.remove("name")]).toEqual([undefined, false]);
    store.set("name", "ours");
    expect(Object.fromEntries(contentsOf(new FileSystemStore(files)))).toEqual({
      Name: "Mbed's",
      name: "ours",
    });
  });
});

describe("on a folder", () => {
  kvStoreSuite("FileSystemStore", (body) => {
    const folder = scratch();
    body(() => new FileSystemStore(new FolderFileSystem(folder)));
  });

  test("writes Mbed's name and bytes, and nothing outside its folder", () => {
    const top = scratch();
    const store = new FileSystemStore(new FolderFileSystem(top), { folderPath: "/a/b" });
    store.set("WiFi.ssid", "hi", { writeOnce: true, replayProtected: true });
    store.set("..", "");
    const names = ["a", "a/b", "a/b/WiFi.ssid", "a/b/key 5on0"];
    expect(fs.readdirSync(top, { recursive: true }).sort()).toEqual(names);
    expect(fs.readFileSync(join(top, "a/b/WiFi.ssid"), "hex")).toBe(`${HEADER}090000006869`);
  });

  test("leaves alone a link or a directory that has a key's name", () => {
    const top = scratch();
    fs.mkdirSync(join(top, "kvstore/directory"), { recursive: true });
    fs.writeFileSync(join(top, "outside"), "kept");
    fs.symlinkSync("../outside", join(top, "kvstore/link"));
    const store = new FileSystemStore(new FolderFileSystem(top));
    expect([...store.keys()]).toEqual([]);
    store.set("link", "1");
    store.set("directory", "2");
    expect(Object.fromEntries(contentsOf(store))).toEqual({ link: "1", directory: "2" });
    store.reset();
    expect(fs.readdirSync(join(top, "kvstore")).sort()).toEqual(["directory", "link"]);
    expect(fs.readFileSync(join(top, "outside"), "utf8")).toBe("kept");
  });
});

test("reads, replaces and removes Mbed's files under names that it would not choose", () => {
  const files = new MemoryFileSystem();
  const keys = ["con", "a.", "é", "a~1"];
  for (const key of keys) putAsMbed(files, key, "old");
  const store = new FileSystemStore(files);
  expect(contentsOf(store)).toEqual(new Map(keys.map((key) => [key, "old"])));
  for (const key of keys) store.set(key, "new");
  expect([...files.root.children.get("kvstore").children.keys()]).toEqual(keys);
  store.reset();
  expect(files.root.children.get("kvstore").children.size).toBe(0);
});

test("prefers what Mbed wrote after it, and removes both files", () => {
  const files = new MemoryFileSystem();
  new FileSystemStore(files).set("é", "ours");
  putAsMbed(files, "é", "Mbed's");
  const store = new FileSystemStore(files);
  expect([[...store.keys()], contentsOf(store).get("é")]).toEqual([["é"], "Mbed's"]);
  store.remove("é");
  expect([...new FileSystemStore(files).keys()]).toEqual([]);
});

test("finds the value after a longer header", () => {
  const files = new MemoryFileSystem();
  put(files, "a", "5453534610000100" + "01000000" + "ffffffff" + "2a");
  const store = new FileSystemStore(files);
  expect([store.get("a"), store.info("a")]).toMatchObject([Uint8Array.of(42), { size: 1, writeOnce: true }]);
});

test.each([
  ["that is empty", ""],
  ["that ends in its header", `${HEADER}01`],
  ["with another magic", "545353470c00010001000000"],
  ["of a later revision", "545353460c00020001000000"],
  ["whose header is longer than itself", "545353460d00010001000000"],
])("reports a file %s, and lets it be replaced or removed", (_, hex) => {
  const files = new MemoryFileSystem();
  put(files, "a", hex);
  put(files, "b", hex);
  const store = new FileSystemStore(files);
  expect(codeOf(() => store.get("a"))).toBe("INVALID_DATA_DETECTED");
  expect(codeOf(() => store.info("a"))).toBe("INVALID_DATA_DETECTED");
  store.set("a", "new");
  expect(store.remove("b")).toBe(true);
  expect([...contentsOf(store)]).toEqual([["a", "new"]]);
});

test.each([
  ["noSpace", "MEDIA_FULL"],
  ["readOnly", "WRITE_PROTECTED"],
  ["ioError", "WRITE_FAILED"],
])("turns %s into %s, keeps the old value, and leaves no draft", (status, code) => {
  const files = new MemoryFileSystem();
  const store = new FileSystemStore(files);
  store.set("a", "old");
  files.write = () => StorageStatus[status];
  expect(codeOf(() => store.set("a", "new"))).toBe(code);
  expect(() => store.set("a", "new")).toThrow(`cannot write "a": ${status}`);
  expect([...contentsOf(store)]).toEqual([["a", "old"]]);
  expect([files.root.children.get("kvstore").children.size, files.handles.size]).toEqual([1, 0]);
});

test.each(["", "/", "..", "a/../b"])("refuses the folder %j", (folderPath) => {
  expect(codeOf(() => new FileSystemStore(new MemoryFileSystem(), { folderPath }))).toBe("INVALID_ARGUMENT");
});

test("encodes a name as RFC 4648 does, and decodes just what it encodes", () => {
  expect(["f", "foob", "foobar"].map(encodedName)).toEqual(["key co", "key cpnmuog", "key cpnmuoj1e8"]);
  const property = fc.property(
    fc.string({ unit: "binary" }),
    fc.stringMatching(/^[0-9a-zA-Z]*$/),
    (key, digits) => {
      expect(decodeName(encodedName(key))).toBe(key);
      const name = `key ${digits}`;
      expect([decodeName(name), encodedName(decodeName(name))]).toContain(name);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
