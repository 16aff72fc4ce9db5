// @needs gcc
import { execFileSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../build/test/harness.js";
import { foreign, readBytes, readString } from "../src/index.js";
import { bindOnHost } from "../src/tools.js";

const vendor = (table) => bindOnHost(join(import.meta.dirname, "app", "values.ts"), "vendor.h", table);
const visitor = (changes) => ({ callback: { args: ["i32"], returns: "i32", ...changes } });
const fields = (types) => ({ struct: "struct device", fields: types });

test("works with no build and no solder.json, for the C library", () => {
  const { qsort, getenv } = foreign("stdlib.h", {
    qsort: {
      args: ["i32[]", "usize", "usize", { callback: { args: ["pointer", "pointer"], returns: "i32" } }],
    },
    getenv: { args: ["string"], returns: "pointer" },
  });
  const at = (pointer) => {
    const value = new Int32Array(1);
    readBytes(pointer, new Uint8Array(value.buffer));
    return value[0];
  };
  const numbers = Int32Array.of(9, 5, -7, 1, 0);
  qsort(numbers.subarray(1), 3, 4, (a, b) => at(a) - at(b));
  expect([...numbers]).toEqual([9, -7, 1, 5, 0]);
  expect([readString(getenv("PATH")), readString(getenv("no such name"))]).toEqual([process.env.PATH, null]);
  expect(() => readBytes(0, new Uint8Array(1))).toThrow("null pointer");
});

test.each([
  [
    "scale",
    { args: ["bytes", "usize"], returns: "u32" },
    "declared with 2 arguments, but the header has (uint8_t *, size_t, float)",
  ],
  [
    "scale",
    { args: ["bytes", "usize", "f64"], returns: "u32" },
    "argument 3 of scale is declared as f64, but the header has float",
  ],
  ["scale", { args: ["bytes", "isize", "f32"], returns: "u32" }, "argument 2 of scale is declared as isize"],
  ["scale", { args: ["u16[]", "usize", "f32"], returns: "u32" }, "argument 1 of scale is declared as u16[]"],
  ["scale", { args: ["const bytes", "usize", "f32"], returns: "u32" }, "declared as const bytes"],
  ["scale", { args: ["bytes", "usize", "f32"], returns: "i32" }, "the result of scale is declared as i32"],
  ["scale", { args: ["bytes", "usize", "f32"] }, "the result of scale is declared as void"],
  [
    "twice",
    { args: ["i16"], returns: "i32" },
    "argument 1 of twice is declared as i16, but the header has int",
  ],
  ["negate", { args: ["u8"], returns: "i8" }, "argument 1 of negate is declared as u8"],
  [
    "dot",
    { args: ["bytes", "i16[]", "u32"], returns: "f32" },
    "declared as bytes, but the header has const float *",
  ],
  ["counter_free", { args: ["usize"] }, "argument 1 of counter_free is declared as usize"],
  [
    "counter_free",
    { args: ["pointer"], returns: "pointer" },
    "the result of counter_free is declared as pointer",
  ],
  ["counter_free", { args: [visitor()] }, "argument 1 of counter_free is declared as callback"],
  ["counter_new", { args: ["i32"], returns: "string" }, "the result of counter_new is declared as string"],
  [
    "sum_visited",
    { args: ["bytes", "i32", visitor({ args: ["u8"] })], returns: "i32" },
    "argument 1 of the callback in",
  ],
  [
    "sum_visited",
    { args: ["bytes", "i32", visitor({ args: [] })], returns: "i32" },
    "declared with 0 arguments",
  ],
  [
    "sum_visited",
    { args: ["bytes", "i32", visitor({ returns: "void" })], returns: "i32" },
    "the result of the callback",
  ],
  ["Device", fields({ address: "u16" }), "Device.address is declared as u16"],
  ["Device", fields({ adress: "u8" }), "no member named 'adress'"],
  [
    "Device",
    fields({ read: { kept: visitor() } }),
    "the callback in Device.read is declared with 1 arguments",
  ],
  ["Device", fields({ "gains[3]": "f32" }), "Device.gains[3] lies beyond the end of gains"],
  [
    "sum_visited",
    { args: ["bytes", "i32", "bytes"], returns: "i32" },
    "argument 3 of sum_visited is declared as bytes",
  ],
  ["RATIO", { constant: "i32" }, "RATIO is declared as i32"],
  ["missing", {}, "'missing' undeclared"],
  ["scale", { args: ["uint8"] }, '"uint8" is not a type that can stand here'],
  ["scale", { return: "u32" }, '"return" is unknown'],
  ["scale", { symbol: "f(); int g" }, "is not the name of a C function"],
  ["take_five", { args: [{ kept: "usize*" }, "usize*"], returns: "bool" }, "C cannot keep it"],
  ["Device", fields({ table: "bytes" }), "put its type in { kept"],
])("refuses %s as %j", (name, entry, message) => {
  expect(() => vendor({ [name]: entry })).toThrow(message);
  expect(() => vendor({ [name]: entry })).toThrow(/^\S.*values\.ts:\d+: /);
});

test("a constant's value must fit its type, and so must any value of a variable", () => {
  const file = join(
    folderWith({ "sizes.h": "#define LARGE 70000\n#define SMALL 7L\n#define LOW -1\nstatic int ticks = 1;" }),
    "main.ts",
  );
  const bind = (table) => bindOnHost(file, "sizes.h", table);
  expect(() =>
    bind({ LARGE: { constant: "i16" }, LOW: { constant: "u8" }, ticks: { constant: "u8" } }),
  ).toThrow(/LARGE is declared as i16, which is too narrow for it\n.*LOW is .*\n.*ticks is declared as u8/);
  const table = { LARGE: { constant: "u32" }, SMALL: { constant: "u8" }, ticks: { constant: "i64" } };
  expect({ ...bind(table) }).toEqual({ LARGE: 70000, SMALL: 7, ticks: 1n });
});

test("checks a table again when only the type of a buffer has changed", () => {
  const dot = (first) => vendor({ dot: { args: [first, "i16[]", "u32"], returns: "f32" } });
  dot("f32[]");
  expect(() => dot("f64[]")).toThrow("argument 1 of dot is declared as f64[]");
});

const NEXT = { next: { returns: "i32" } };
const COUNTER = {
  "next.h": "int next(void);",
  "next.c": "static int count; int next(void) { return ++count; }",
};

test("a package's C has one state, for all tables and for the packages that use it", () => {
  const inPackage = Object.entries({
    ...COUNTER,
    "package.json": {},
    "solder.json": { native: { sources: ["*.c"] } },
  });
  const folder = folderWith({
    ...Object.fromEntries(inPackage.map(([name, content]) => [`node_modules/@a/counter/${name}`, content])),
    "node_modules/plain/src/ten.c": "int ten(void) { return 10; }",
    "src/own.h": "int scaled(void);",
    "own.c": '#include "next.h"\nint ten(void);\nint scaled(void) { return next() * ten(); }',
    "solder.json": Buffer.from(
      '\ufeff{ // Saved as UTF-16\r\n"native": { "sources": ["own.c", "npm:plain/src/ten.c",], "uses": ["@a/counter"] } }',
      "utf16le",
    ),
  });
  const { next } = bindOnHost(join(folder, "node_modules/@a/counter/dist/index.js"), "next.h", NEXT);
  const { scaled } = bindOnHost(join(folder, "src/main.ts"), "own.h", { scaled: { returns: "i32" } });
  expect([next(), scaled(), next()]).toEqual([1, 20, 3]);
});

test("finds a package's solder.json above a package.json that only sets the type of modules", () => {
  const folder = folderWith({
    ...COUNTER,
    "solder.json": { native: { sources: ["next.c"] } },
    "dist/commonjs/package.json": { type: "commonjs" },
    "lib/package.json": { name: "other", type: "module" },
    "node_modules/bare/index.js": "",
  });
  const bind = (file) => bindOnHost(join(folder, file), "next.h", NEXT);
  expect(bind("dist/commonjs/index.js").next()).toBe(1);
  for (const stranger of ["lib/index.js", "node_modules/bare/index.js"])
    expect(() => bind(stranger)).toThrow("next.h: No such file");
});

test("lays out a struct with the flags that its sources have", () => {
  const folder = folderWith({
    "pair.h": "struct pair { enum { OFF } mode; char level; int count; }; void fill(struct pair *pair);",
    "pair.c": '#include "pair.h"\nvoid fill(struct pair *pair) { pair->level = 9; pair->count = 7; }',
    "solder.json": { native: { sources: ["pair.c"], flags: ["-fshort-enums", "-fpack-struct"] } },
  });
  const { Pair, fill } = bindOnHost(join(folder, "main.ts"), "pair.h", {
    Pair: { struct: "struct pair", fields: { level: "u8", count: "i32" } },
    fill: { args: ["bytes"] },
  });
  const pair = Pair.create();
  fill(pair);
  expect([Pair.size, Pair.read(pair)]).toEqual([6, { level: 9, count: 7 }]);
});

const CONFIGURED = {
  "next.h": "int next(void);",
  "next.c": '#include "config.h"\nint next(void) { return STEP; }',
  "vendor/config.h": "#define STEP 1",
  "solder.json": { native: { sources: ["next.c"], include: ["vendor"] } },
};
const nextIn = (folder) => bindOnHost(join(folder, "main.ts"), "next.h", NEXT).next();

test("compiles again when a new header takes the place of one that was read", () => {
  const folder = folderWith(CONFIGURED);
  expect(nextIn(folder)).toBe(1);
  writeFileSync(join(folder, "config.h"), "#define STEP 2");
  expect(nextIn(folder)).toBe(2);
});

test("does not cache an object whose header was saved while it was compiled", () => {
  const folder = folderWith({
    ...CONFIGURED,
    "cc.sh": `#!/bin/sh
      cc "$@" || exit
      case "$*" in *next.c) echo "#define STEP 2" > "$(dirname "$0")/vendor/config.h" ;; esac`,
  });
  chmodSync(join(folder, "cc.sh"), 0o755);
  vi.stubEnv("CC", join(folder, "cc.sh"));
  try {
    expect([nextIn(folder), nextIn(folder)]).toEqual([1, 2]);
  } finally {
    vi.unstubAllEnvs();
  }
});

test("links a static library, and prefers its functions to Node's own of the same name", () => {
  const folder = folderWith({
    "next.h": "int next(void);",
    "next.c": "int deflate(void) { return 7; } int next(void) { return deflate(); }",
    "solder.json": { native: { libraries: ["{core}.a"] } },
  });
  execFileSync("cc", ["-fPIC", "-c", "next.c"], { cwd: folder });
  execFileSync("ar", ["rc", "host.a", "next.o"], { cwd: folder });
  expect(bindOnHost(join(folder, "main.ts"), "next.h", NEXT).next()).toBe(7);
});

test.each([
  [{ sources: ["gone.c"] }, /solder\.json:1:23: there is no file .*gone\.c/],
  [{ sources: ["*.s"] }, "no file matches"],
  [{ sources: ["next.h"] }, "must be C or assembly"],
  [{ sources: "next.c" }, '"sources" must be a list of strings'],
  [{ source: [] }, '"source" is unknown'],
  [{ include: ["next.c"] }, "there is no folder"],
  [{ flags: ["-o/tmp/elsewhere"] }, "is not allowed"],
  [{ defines: { "A B": 1 } }, "is not the name of a macro"],
  [{ defines: { A: { option: "gone" } } }, 'declares no option "gone"'],
  [{ uses: ["absent"] }, '"absent" is not installed'],
  [{}, /main\.ts:1: nothing defines next/],
])("explains the manifest %j", (native, message) => {
  const folder = folderWith({ ...COUNTER, "solder.json": { native } });
  expect(() => bindOnHost(join(folder, "main.ts"), "next.h", NEXT)).toThrow(message);
});

test.each(["next.h", "next.c"])("says so if %s was saved as UTF-16", (file) => {
  const folder = folderWith({
    ...COUNTER,
    [file]: Buffer.from(`\ufeff${COUNTER[file]}`, "utf16le"),
    "solder.json": { native: { sources: ["next.c"] } },
  });
  expect(() => nextIn(folder)).toThrow(`${join(folder, file)}:1: this file is in UTF-16`);
});

test("says what to install when there is no compiler", () => {
  vi.stubEnv("CC", "no-such-compiler");
  try {
    expect(() => vendor(NEXT)).toThrow(/no-such-compiler was not found.*install/s);
  } finally {
    vi.unstubAllEnvs();
  }
});
