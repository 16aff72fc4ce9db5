import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import { afterEach, expect } from "vitest";
import * as intrinsics from "./intrinsics.js";

const INTERNAL = "$internal$";
const INTRINSICS = "solder:intrinsics";

/** Does in the source what only a compiler can do for the intrinsics. */
function adapt(source) {
  const adapted = source
    .replaceAll("argumentCount()", "arguments.length")
    .replace(/\$(?=[a-z])/g, () => INTERNAL);
  if (!source.includes("allocateString(")) return adapted;
  const finishing = adapted.replace(/return (text|result);/g, "return finishString($1);");
  return `import { finishString } from "${INTRINSICS}";\n${finishing}`;
}

const adapter = {
  name: "adapter",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: adapt(await readFile(path, "utf8")),
      loader: "ts",
    }));
  },
};

const bundle = await build({
  entryPoints: [fileURLToPath(new URL("../../builtins/index.ts", import.meta.url))],
  bundle: true,
  write: false,
  format: "cjs",
  external: [INTRINSICS],
  tsconfigRaw: {},
  plugins: [adapter],
});

/** A fresh copy of the library. Its free names, such as TypeError, mean Node's own globals. */
export function loadLibrary() {
  const module = {};
  new Function("module", "require", `"use strict";${bundle.outputFiles[0].text}`)(module, () => intrinsics);
  for (const [name, value] of Object.entries(module.exports)) {
    if (typeof value === "function") Object.defineProperty(value, "name", { value: name });
  }
  return module.exports;
}

export const library = loadLibrary();

/** Calls a class's `$call` or `$construct`. */
export function invoke(owner, hook, ...values) {
  return owner[INTERNAL + hook](...values);
}

/** What a call gives, or the name of what it throws. */
export function outcome(call) {
  try {
    return { value: call() };
  } catch (error) {
    return { thrown: error.name };
  }
}

export function forAll(arbitraries, check, numRuns = 500) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 20, numRuns },
  );
}

/** Calls the method of that name on the library's prototype and on Node's, and expects the same. */
export function expectSameMethod(owner, method, receiver, ...values) {
  const call = (realm) => outcome(() => realm[owner].prototype[method].call(receiver, ...values));
  expect(call(library)).toStrictEqual(call(globalThis));
}

afterEach(() => {
  expect(intrinsics.breaches.splice(0)).toEqual([]);
});
