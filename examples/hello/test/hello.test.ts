import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { EMULATED, solder } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));
const output = `Hello from Solder
3...
2...
1...
LED on
LED off
LED on
LED off
Nothing is pending, so the program ends
`;

test("runs in Node, and ends", async () => {
  expect(await solder(["run", entry, "--target", "node"])).toEqual({ status: 0, stdout: output, stderr: "" });
});

test.each(EMULATED)("prints the same on %s, with its sizes on standard error", async (target) => {
  const sizes = expect.stringMatching(/^Flash: .*\nRAM: .*\n$/);
  expect(await solder(["run", entry, "--target", target])).toEqual({
    status: 0,
    stdout: output,
    stderr: sizes,
  });
});
