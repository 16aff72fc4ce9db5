import { existsSync, readFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** A package's entries follow from its `exports` and `imports`: `./sim` is built from `src/sim/index.ts`. */
function entries(): Record<string, string> {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const found: Record<string, string> = {};
  for (const [, name] of JSON.stringify([manifest.exports, manifest.imports]).matchAll(
    /"\.\/dist\/([^"]+)\.js"/g,
  )) {
    found[name] = `src/${name}.ts`;
  }
  return found;
}

/** Declarations of modules, such as "*.pem", cannot stand in a module's own types. */
const banner = existsSync("ambient.d.ts") ? '/// <reference path="../ambient.d.ts" />' : undefined;

export default defineConfig({
  entry: entries(),
  format: ["esm", "cjs"],
  // So that the CommonJS entries of a package share their classes, as the ES modules do.
  splitting: true,
  target: "es2022",
  // `npm run check` checks the types, once for all packages. Here that would be a third of the build.
  dts: { banner, compilerOptions: { noCheck: true } },
  sourcemap: true,
  shims: true,
  clean: true,
});
