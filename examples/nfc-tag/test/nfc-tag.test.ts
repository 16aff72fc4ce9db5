import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { solder } from "../../../packages/build/test/harness.js";

const entry = fileURLToPath(new URL("../src/main.ts", import.meta.url));

test("a phone reads a new address at each tap, and writes a text", async () => {
  const lines = [
    "Waiting for a phone",
    "The phone read https://example.com/tap/1",
    "The phone read https://example.com/tap/2",
    'The tag was given the text "Hello"',
  ];
  const result = await solder(["run", entry, "--target", "nrf52840-dk", "--sim"]);
  expect(result).toEqual({ status: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });
});
