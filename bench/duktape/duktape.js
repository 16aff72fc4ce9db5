import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { sourceFiles } from "../../packages/compiler/dist/index.js";
import { countInstructions } from "../count-instructions.js";
import { GCC_FLAGS } from "../images.js";

const here = fileURLToPath(new URL(".", import.meta.url));

/** Where Debian's duktape-dev puts the source, with its default configuration. */
const SOURCES = "/usr/share/duktape";

/** @param {string} typescript */
function toEs5(typescript) {
  // tsc would turn private fields into WeakMaps, which Duktape lacks, and which would be slower.
  const plain = typescript.replace(/#(?=[a-z])/g, "_");
  return ts.transpile(plain, { target: ts.ScriptTarget.ES5 });
}

/** @param {string} kernel */
async function readKernel(kernel) {
  const text = readFileSync(kernel, "utf8");
  if (!text.includes('"use float32"')) return text;
  const { build } = createRequire(join(here, "../../packages/compiler/package.json"))("esbuild");
  const { outputFiles } = await build({ entryPoints: [kernel], plugins: [sourceFiles], write: false });
  return outputFiles[0].text;
}

/** Duktape as firmware for a Cortex-M4. It runs on the MPS2, since some kernels need more RAM than the STM32 has. */
export class Duktape {
  #folder;

  /** @param {string} folder for its images */
  constructor(folder) {
    if (!existsSync(SOURCES)) throw new Error(`${SOURCES} is missing: install Debian's duktape-dev`);
    this.#folder = folder;
    this.#gcc("-c", join(SOURCES, "duktape.c"));
  }

  /** @param {string} kernel */
  async run(kernel) {
    const script = [readFileSync(join(here, "built-ins.js"), "utf8"), await readKernel(kernel)].map(toEs5);
    writeFileSync(join(this.#folder, "script.js"), script.join("\n"));
    this.#gcc(
      "--specs=nosys.specs",
      "-T",
      join(here, "mps2.ld"),
      join(here, "main.c"),
      "duktape.o",
      "-lm",
      "-o",
      "duktape.elf",
    );
    return countInstructions(join(this.#folder, "duktape.elf"), "mps2-an386");
  }

  /** @param {...string} args */
  #gcc(...args) {
    execFileSync("arm-none-eabi-gcc", [...GCC_FLAGS, "-I", SOURCES, ...args], {
      cwd: this.#folder,
      stdio: "pipe",
    });
  }
}
