import { openSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith, solder } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));

test("sends its input back in capitals, and ends with it", async () => {
  const input = folderWith({ "input.txt": "Hello, wörld\n".repeat(100) });
  const stdio = [openSync(join(input, "input.txt")), "pipe", "pipe"];
  const result = await solder(["run", entry, "--target", "node"], { stdio });
  expect(result).toEqual({ status: 0, stdout: "HELLO, WöRLD\n".repeat(100), stderr: "" });
});
