import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, sourceFiles } from "../src/index.js";
import { inTemporaryFolder } from "./harness/folders.js";

const { fround } = Math;
const BIG = 2 ** 24 + 1;

/** The first file is the entry. */
function withFiles(files, use) {
  return inTemporaryFolder((folder) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return use(join(folder, Object.keys(files)[0]));
  });
}

async function bundled(entry) {
  const options = { bundle: true, write: false, outfile: "out.js", sourcemap: "external", keepNames: true };
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    plugins: [sourceFiles],
    logLevel: "silent",
  });
  return { map: outputFiles[0].text, code: outputFiles[1].text };
}

/** Gives what the program passes to `give`. */
async function run(files) {
  const given = [];
  const { code } = await withFiles(files, bundled);
  runInNewContext(code, { give: (...values) => given.push(...values), big: BIG });
  await new Promise(setImmediate);
  return given;
}

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

/** Each expression has its text, the value that the manual promises, and whether it is a plain integer. */
const { expression } = fc.letrec((tie) => {
  const [inner, operator] = [tie("expression"), fc.constantFrom(...Object.keys(OPERATIONS))];
  const apply = (name, a, b) => {
    const isInteger = a.isInteger && b.isInteger && name !== "/";
    const exact = OPERATIONS[name](a.value, b.value);
    return { value: isInteger ? exact : fround(exact), isInteger };
  };
  const leaf = fc.oneof(
    fc.nat().map((value) => ({ text: `${value}`, value, isInteger: true })),
    fc.nat(1e6).map((n) => ({ text: `${n}.3`, value: fround(Number(`${n}.3`)), isInteger: false })),
    fc.constantFrom(
      { text: "big", value: BIG, isInteger: false },
      { text: "count", value: BIG, isInteger: true },
      { text: "words[big - 16777216]", value: BIG, isInteger: true },
      { text: "words.length", value: 2, isInteger: true },
    ),
  );
  const targets = ["box.x", "box['x']", "boxes[0].x", "(() => box)()[`x`]", "loose"];
  return {
    expression: fc.oneof(
      { maxDepth: 5 },
      leaf,
      fc.tuple(operator, inner, inner).map(([name, a, b]) => ({
        text: `(${a.text} ${name} ${b.text})`,
        ...apply(name, a, b),
      })),
      fc.tuple(operator, fc.constantFrom(...targets), inner, inner).map(([name, target, a, b]) => ({
        text: `(${target} = ${a.text}, ${target} ${name}= ${b.text})`,
        ...apply(name, { ...a, isInteger: false }, b),
      })),
      inner.map((a) => ({
        text: `Math.sqrt(${a.text})`,
        value: fround(Math.sqrt(a.value)),
        isInteger: false,
      })),
      inner.map((a) => ({ text: `Math.floor(-${a.text})`, value: Math.floor(-a.value), isInteger: true })),
    ),
  };
});

test("random expressions give what the rule says, wherever they stand", async () => {
  const places = [
    (text) => text,
    (text) => `(() => ${text})()`,
    (text) => `(function (value = ${text}) { return value; })()`,
    (text) => `new (class { field = ${text}; })().field`,
  ];
  const cases = fc.array(fc.tuple(expression, fc.constantFrom(...places)), { minLength: 25, maxLength: 25 });
  const property = fc.asyncProperty(cases, async (all) => {
    const source = `"use float32";
      const count = ${BIG}, words = Int32Array.of(0, ${BIG}), box = {}, boxes = [box];
      let loose = big;
      ${all.map(([{ text }, place]) => `give(${place(text)});`).join("\n")}`;
    expect(await run({ "main.ts": source })).toEqual(all.map(([{ value }]) => value));
  });
  await fc.assert(property, { seed: 32, numRuns: 20, endOnFailure: true });
});

test.each([
  ["let n = 0; n += big | 0; n++; give(n + 1)", BIG + 2],
  ["let n = big | 0; const reset = () => { n = 0.5; }; give(n + 0)", fround(BIG)],
  ["let n = big | 0; [n] = [big]; give(n + 0)", fround(BIG)],
  ["const f = (n) => { n = big | 0; return n + 0; }; give(f())", fround(BIG)],
  ["const n = 1; give(((n) => n + 0)(big))", fround(BIG)],
  ["let n = big; n++; n++; give(n)", BIG + 2],
  ["for (const n of Int32Array.of(big)) give(n + 0)", BIG],
  ["for (const n of [big]) give(n + 0)", fround(BIG)],
  ["const list = Float64Array.of(big); give(list[0] + 0)", fround(BIG)],
  ["class A { value = big | 0; f() { return this.value + 0; } } give(new A().f())", BIG],
  ["class A { #n = big | 0; f() { return this.#n + 0; } } give(new A().f())", BIG],
  ["class A { n = 0; f() { return this.n + 0; } } const a = new A(); a.n = big; give(a.f())", fround(BIG)],
  ["give(Math.floor((big | 0) * 3 / 3))", BIG],
  ["give(2 ** 32 - 1)", 2 ** 32 - 1],
  ["give(Object.keys({ 0.1: 0 })[0])", "0.1"],
  ["const join = (a, b) => a + b; give(join(0.5, 'x') + join(1n, 2n) * 2n)", "0.5x6"],
  [
    "let calls = 0; const o = { x: 1 }; const f = () => (calls++, o); f()[(calls++, 'x')] += 0.5; give(calls + o.x)",
    3.5,
  ],
  ["let a = [1]; const b = a; a[(a = [7], 0)] += 0.5; give(b[0])", 1.5],
  ["const o = { p: { x: 1 } }; (async () => o.p.x += await 0.5)().then(give)", 1.5],
  ["const o = { p: { x: 1 } }; const f = () => ({ y: o.p.x /= 4 }); give(f().y)", 0.25],
])("under the directive, %s", async (source, value) => {
  expect(await run({ "main.ts": `"use float32"; ${source}` })).toEqual([value]);
});

test("only a directive counts, and only in its own function", async () => {
  const source = `function f() { 'use strict'; 'use float32'; return () => 0.1; }
    function g() { give(0); "use float32"; return 0.1; }
    give(f()(), g(), 0.1);`;
  expect(await run({ "main.ts": source })).toEqual([0, fround(0.1), 0.1, 0.1]);
});

test.each([
  ["UTF-16", "main.ts", Buffer.from('\ufeff"use float32";\r\ngive(0.1 as number);', "utf16le")],
  ["a capital extension", "main.TS", '"use float32"; give(0.1 as number);'],
  ["sloppy CommonJS", "main.cjs", '"use float32"; module.exports = sloppy = 0.1; give(sloppy); return;'],
])("works in a file with %s", async (_, name, text) => {
  expect(await run({ [name]: text })).toEqual([fround(0.1)]);
});

test.each([true, false])("keeps to a tsconfig.json with useDefineForClassFields: %s", async (defines) => {
  const files = {
    "main.ts": '"use float32"; class A { x?: number; y = 0.1; } give("x" in new A());',
    "tsconfig.json": JSON.stringify({ compilerOptions: { useDefineForClassFields: defines } }),
  };
  expect(await run(files)).toEqual([defines]);
});

test("keeps the names of functions", async () => {
  const source = '"use float32"; function f() { function f() {} return f.name; } give(f(), 0.5);';
  expect(await run({ "main.ts": source })).toEqual(["f", 0.5]);
});

test("places stay those of the TypeScript", async () => {
  const line = "const y: number = x * 0.1 + x / 3 + eval('1');";
  const files = {
    "main.ts": `"use float32";\ntype T = 1;\n\nconst x = Math.random();\n${line}\nconsole.log(y);`,
  };
  const place = { line: 5, column: line.indexOf("eval") };
  const { code, map } = await withFiles(files, bundled);
  const lines = code.slice(0, code.indexOf("eval")).split("\n");
  const generated = { line: lines.length, column: lines.at(-1).length };
  expect(originalPositionFor(new TraceMap(map), generated)).toMatchObject(place);

  const { diagnostics } = await withFiles(files, (entry) => compile({ entry }).catch((error) => error));
  const file = expect.stringMatching(/main\.ts$/);
  expect(diagnostics[0].location).toEqual({ file, line: 5, column: place.column + 1, lineText: line });
});

test.each([
  ['"use float32"; const Math = {}; give(0.1);', "cannot have a Math of its own"],
  ['"use float32";\nconst = 1;', /main\.ts:2:6: ERROR.*Expected identifier/],
])("refuses %j", async (source, message) => {
  await expect(run({ "main.ts": source })).rejects.toThrow(message);
});
