import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { build } from "../../build/dist/index.js";
import { folderWith, runCaptured } from "../../build/test/harness.js";

const OTHER_TYPES = /records\/(hosts|texts|keys|proofs|svcb|opt|raw|codecs)\.ts/;

/** The source files that gave the C any statement but a jump, by its line directives. */
function filesWithCode(c) {
  const isCode = (line) => !/^(#line|b\d+:;|\s*goto|$)/.test(line);
  const parts = c.split(/^#line \d+ "/m).map((part) => part.split("\n"));
  return parts.filter(([, ...lines]) => lines.some(isCode)).map(([file]) => file);
}

async function boot(name) {
  const out = folderWith();
  const entry = fileURLToPath(new URL(`apps/${name}.ts`, import.meta.url));
  const { status, stdout } = await runCaptured(await build({ entry, target: "qemu-stm32f405", out }));
  const files = filesWithCode(readFileSync(join(out, "firmware.c"), "utf8"));
  const others = new Set(files.filter((file) => OTHER_TYPES.test(file)));
  return { status, lines: stdout.trim().split("\n"), others: [...others] };
}

test("firmware looks up an address, and links none of the other types", async () => {
  const line = "192.0.2.1 for 30 s, after 2 queries";
  expect(await boot("lookup")).toEqual({ status: 0, lines: [line, line], others: [] });
});

test("the whole codec runs as firmware", async () => {
  const { status, lines, others } = await boot("codec");
  expect([status, others.length > 5, ...lines]).toEqual([
    ...[0, true, 'a.test. "\\195\\169"', 'a.test. 1 . alpn="h2" ipv6hint="::1"'],
    "a.test. A 13 2 60 21000301000000 20000229000000 9 test. AQ==",
    "a.test. b\\.c.test. A CAA",
  ]);
});
