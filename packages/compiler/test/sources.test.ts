import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CompileError } from "../src/index.js";
import { programsIn } from "./harness/programs.js";
import { compileText } from "./harness/text.js";

const PROGRAM = '// A greeting\nconsole.log("caf\u00e9");\n';
const GREETING = '"caf\\351"';

describe("a source as people save it gives the same text", () => {
  const utf16 = Buffer.from(`\ufeff${PROGRAM}`, "utf16le");
  test.for([
    ["with a BOM", `\ufeff${PROGRAM}`, "main.ts"],
    ["with CRLF", PROGRAM.replaceAll("\n", "\r\n"), "main.ts"],
    ["in UTF-16", utf16, "main.ts"],
    ["in big-endian UTF-16", Buffer.from(utf16).swap16(), "main.ts"],
    ["in UTF-16 with no BOM", utf16.subarray(2), "main.ts"],
    ["under a name in capitals", PROGRAM, "MAIN.TS"],
    ["under a name with spaces, quotes and a trigraph", PROGRAM, 'my "app" ??( @0@ 100%.ts'],
  ])("%s", async ([, contents, name]) => {
    expect(await compileText(contents, true, name)).toContain(GREETING);
  });
});

test("a source in a code page is refused at the character that would be garbled", async () => {
  await expect(compileText(Buffer.from(PROGRAM, "latin1"))).rejects.toThrow(
    /main\.ts:2:17: .*save it as UTF-8/,
  );
});

test("a module that Node rejects is refused, even where the bundler would drop the fault", async () => {
  await expect(compileText("\nagain: function retry() {}", true, "main.mjs")).rejects.toThrow(/main\.mjs:2:/);
});

test("a damaged program is compiled or refused, and never crashes the compiler", async () => {
  const texts = programsIn()
    .map(({ entry }) => readFileSync(entry, "utf8"))
    .filter((text) => !text.includes("import "));
  const swap = fc.tuple(fc.nat(), fc.nat());
  const property = fc.asyncProperty(
    fc.constantFrom(...texts),
    fc.array(swap, { minLength: 1, maxLength: 3 }),
    async (text, swaps) => {
      // Swapping words, unlike bytes, mostly keeps the syntax, so the damage reaches the back end.
      const pieces = text.split(/(\w+)/);
      const word = (n) => 1 + 2 * (n % (pieces.length >> 1));
      for (const [to, from] of swaps) pieces[word(to)] = pieces[word(from)];
      const outcome = await compileText(pieces.join("")).catch((error) => error);
      expect(typeof outcome === "string" || outcome instanceof CompileError, outcome.stack).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});
