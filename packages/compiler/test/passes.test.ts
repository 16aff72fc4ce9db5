// Each program in `passes/` shows what the pass of its name does to the function `subject`. The text beside it holds
// that function before and after. `SOLDER_REWRITE=1 npm test -- compiler/test/passes` rewrites those texts.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { passes } from "../src/passes/passes.js";
import { testFolder } from "./harness/folders.js";
import { compileForHost } from "./harness/host.js";

const folder = join(testFolder, "passes");
const fixtures = readdirSync(folder).filter((file) => file.endsWith(".js"));

test("every pass has a fixture", () => {
  const covered = new Set(fixtures.map((file) => file.split(".")[0]));
  expect([...covered].sort()).toEqual([...new Set(passes.map(({ name }) => name))].sort());
});

test.for(fixtures)("%s", async (file) => {
  const texts = [];
  await compileForHost(join(folder, file), true, (pass, dump) => texts.push({ pass, text: dump("subject") }));
  const index = texts.findIndex(({ pass }) => pass === file.split(".")[0]);
  const [before, after] = [texts[index - 1].text, texts[index].text];
  expect(after).not.toBe(before);
  // Not as a snapshot, which vitest loses track of where test files share a process.
  const [text, path] = [`// Before\n${before}\n// After\n${after}`, join(folder, file.replace(/js$/, "txt"))];
  if (process.env.SOLDER_REWRITE) writeFileSync(path, text);
  expect(text).toBe(readFileSync(path, "utf8"));
});

describe("the verifier finds", () => {
  const blocksOf = (program) =>
    program.functions.filter(({ code }) => code.name === "subject").flatMap(({ blocks }) => blocks);

  /** Compiles the fixture of `roots` with one more pass after the last, which breaks the program. */
  async function broken(harm) {
    passes.push({ name: "roots", run: (program) => blocksOf(program).forEach(harm) });
    try {
      await compileForHost(join(folder, "roots.js"), true);
    } finally {
      passes.pop();
    }
  }
  const dropping = (kind) => (block) => {
    block.operations = block.operations.filter((operation) => operation.kind !== kind);
  };

  test.for([
    ["loadRoot", "a reference is used after its object may have moved"],
    ["storeRoot", "a slot is marked that holds no address"],
    ["markRoots", "a slot is loaded that the collector did not keep"],
    ["primitive", "a register may be used before it is assigned"],
  ])("a missing %s", ([kind, message]) => expect(broken(dropping(kind))).rejects.toThrow(message));
});
