import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const TEXT_BYTES = 3000;
const FILES = {
  "package.json": { name: "<the app>" },
  "main.ts": `import { board } from "@solder-os/board";
    import { Ticker } from "@solder-os/timer";
    import { next } from "wordy";
    new Ticker(() => console.log(next()), board).start(10);`,
  "node_modules/wordy/package.json": { name: "wordy", type: "module" },
  "node_modules/wordy/index.js": `let calls = 0.5;
    export function next() { calls *= 2; return calls > 9 ? "${"x".repeat(TEXT_BYTES)}" : "y"; }`,
};

const sum = (items, key) => items.reduce((total, item) => total + item[key], 0);

test("every byte of the image is counted against the package that brings it", async () => {
  const target = "qemu-stm32f405";
  const cwd = folderWith(FILES);
  const { stdout } = await solder(["size", "main.ts", "-t", target, "--json", "--html", "size.html"], {
    cwd,
  });
  const { packages, staticRam } = JSON.parse(stdout);
  await solder(["build", "main.ts", "-t", target, "-o", "out"], { cwd });
  const imageBytes = statSync(join(cwd, "out/firmware.bin")).size;
  expect([sum(packages, "flash"), sum(packages, "ram")]).toEqual([imageBytes, staticRam]);

  const named = Object.fromEntries(packages.map((each) => [each.name, each]));
  expect(named.wordy.flash).toBeGreaterThan(TEXT_BYTES);
  expect(named.wordy.flash).toBeLessThan(TEXT_BYTES + 300);
  expect(named.wordy.ram).toBe(8);
  expect(named["@solder-os/timer"].flash).toBeGreaterThan(50);
  expect(named["(C libraries)"].parts.map(({ name }) => name).join()).toMatch(/dmul|muldf|dadd|adddf/);
  expect(named["(vectors and padding)"].flash).toBeLessThan(imageBytes / 10);

  const html = readFileSync(join(cwd, "size.html"), "utf8");
  expect(html).not.toMatch(/<the app>|<script|https?:|NaN/);
  const flashMap = html.slice(0, html.indexOf("</svg>"));
  const tiles = Array.from(flashMap.matchAll(/"part">.*?: ([\d,]+) bytes<\/title>/g), ([, bytes]) => ({
    bytes: Number(bytes.replaceAll(",", "")),
  }));
  expect(sum(tiles, "bytes")).toBe(imageBytes);
});

test("the table has a row for each package and file, and a total", async () => {
  const { stdout } = await solder(["size", "main.ts", "-t", "microbit", "--files"], {
    cwd: folderWith(FILES),
  });
  expect(stdout).toMatch(/^wordy +3,\d{3} +[\d.]+% +8\n {2}index.js +3,\d{3} /m);
  expect(stdout).toMatch(/^Total +([\d,]+) +100.0% +\d+\n\nFlash: \1 bytes/m);
});
