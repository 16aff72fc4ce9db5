import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stripErrorTexts } from "../src/error-texts/strip.js";
import { bundleProgram } from "../src/frontend/bundle.js";
import { Source } from "../src/frontend/source.js";
import { compile } from "../src/index.js";
import { inTemporaryFolder } from "./harness/folders.js";

function withProgram(code, use) {
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, "main.js"), code);
    return use(join(folder, "main.js"));
  });
}

function tableOf(code) {
  const strip = async (entry) => stripErrorTexts([new Source(await bundleProgram([entry], []), false)]);
  return withProgram(code, strip);
}

const CODED = `class Coded extends RangeError {
  constructor(code, reason) { super(code + ": " + reason); this.code = code; this.reason = reason; }
}`;

// In each program, TEXT stands for one literal.
test.each([
  ["a built-in error", "throw new TypeError(TEXT)"],
  ["an error made without new", "throw Error(TEXT)"],
  ["a sum and a choice", 'throw new Error(globalThis.a + (globalThis.b ? TEXT : ""))'],
  ["a variable that grows", 'let text = ""; if (globalThis.a) text += TEXT; throw new Error(text)'],
  ["a subclass", `${CODED} throw new Coded("A_LONG_ERROR_CODE", TEXT)`],
  [
    "an inherited constructor",
    `${CODED} class Sub extends Coded {} throw new Sub("A_LONG_ERROR_CODE", TEXT)`,
  ],
  ["a helper", 'function fail(why) { throw new Error(why === "" ? "none" : why); } fail(TEXT)'],
  ["a default", "const fail = (why = TEXT) => { throw new Error(why); }; fail()"],
  ["a recursion", "function fail(why, n) { if (n) fail(why, n - 1); throw new Error(why); } fail(TEXT, 2)"],
  ["a result", "function why() { return TEXT; } throw new Error(why())"],
  [
    "a private method",
    "class A { #fail(why) { throw new Error(why); } run() { this.#fail(TEXT); } } new A().run()",
  ],
])("text goes that reaches a message through %s", async (_, code) => {
  expect(Object.values(await tableOf(code.replace("TEXT", '"the only long text"')))).toEqual([
    "the only long text",
  ]);
});

test.each([
  ["is printed too", "const text = TEXT; console.log(text); throw new Error(text)"],
  ["is compared", "const text = TEXT; if (globalThis.a === text) throw new Error(text)"],
  ["is measured", "function fail(why) { throw new Error(why + why.length); } fail(TEXT)"],
  ["is a key", "function fail(why) { globalThis.a[why] = 1; throw new Error(why); } fail(TEXT)"],
  [
    "is in a shorthand property",
    "function fail(why) { throw new Error(why, { cause: { why } }); } fail(TEXT)",
  ],
  ["is an error's code", `${CODED} throw new Coded(TEXT, "")`],
  ["is not the first argument", 'throw new Error("", TEXT)'],
  [
    "follows a spread",
    "function fail(a, b) { console.log(b); throw new Error(a); } fail(...globalThis.a, TEXT)",
  ],
  [
    "is the message of no error",
    "class Note { constructor(m) { this.message = m; } } console.log(new Note(TEXT))",
  ],
  [
    "goes to another class called Error",
    "{ class Error { constructor(m) { console.log(m); } } new Error(TEXT); }",
  ],
  ["goes to a public method", "class A { fail(why) { throw new Error(why); } } new A().fail(TEXT)"],
  ["goes to a function that is replaced", "let fail = (m) => new Error(m); fail = console.log; fail(TEXT)"],
  ["shows in arguments", "function fail(why) { console.log(arguments); throw new Error(why); } fail(TEXT)"],
  ["is a result that is also printed", "const why = () => TEXT; console.log(why()); throw new Error(why())"],
  ["is a callback's result", "const why = () => TEXT; console.log([1].map(why)); throw new Error(why())"],
  [
    "is a getter's result",
    "class A { get #why() { return TEXT; } run() { console.log(this.#why); } } new A().run()",
  ],
  ["is the value of an assignment", "let text; console.log((text = TEXT)); throw new Error(text)"],
  ["goes to a tag", `throw new Error(String.raw\`\${TEXT}\`)`],
  ["is no longer than a token", 'throw new Error("too hot")'],
])("text stays that %s", async (_, code) => {
  expect(await tableOf(code.replace("TEXT", '"the only long text"'))).toEqual({});
});

test("a template keeps its values, and a token depends on its text alone", async () => {
  const table = await tableOf(`throw new Error(\`the sensor gave \${globalThis.a} °C, which is too hot\`)`);
  expect(Object.values(table)).toEqual(["the sensor gave ", " °C, which is too hot"]);
  const other = await tableOf('new Error("something else"); throw new Error("the sensor gave ")');
  expect(other).toMatchObject({ [Object.keys(table)[0]]: "the sensor gave " });
});

test("the built-ins lose their texts too, and have them again in the next build", async () => {
  const [stripped, whole] = await withProgram(
    "console.log(new Uint8Array(performance.now() - 5).length);",
    async (entry) => [await compile({ entry, stripErrorTexts: true }), await compile({ entry })],
  );
  const [token] = Object.entries(stripped.errorTexts).find(
    ([, text]) => text === "Invalid typed array length",
  );
  expect(stripped.source).toContain(token);
  expect(stripped.source).not.toContain("Invalid typed array length");
  expect(whole.source).toContain("Invalid typed array length");
  expect(whole.errorTexts).toBeUndefined();
});
