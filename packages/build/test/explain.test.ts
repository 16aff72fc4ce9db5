import { expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const FILES = {
  "package.json": { name: "app" },
  "main.ts": [
    'import { label } from "labels";',
    "const kept: object[] = [];",
    "let total = 0;",
    "for (let i = 0; i < 99; i++) {",
    "  const brief = { i };",
    "  const masked = (brief.i * 3) & 15;",
    "  total += masked; // \x1b[2J",
    "  kept.push({ i });",
    "  if (i / 7 > 14) console.log(label(total));",
    "}",
  ].join("\r\n"),
  "node_modules/labels/package.json": { name: "labels", type: "module" },
  "node_modules/labels/index.js": 'export const label = (n) => "#" + (n & 255);',
};

function notesIn(stdout) {
  return Object.fromEntries(
    Array.from(stdout.matchAll(/^main\.ts:(\d+): .*\n((?: {4}.*\n)+)/gm), ([, line, text]) => [line, text]),
  );
}

test("--explain tells which loops single precision would help, and why one that asks for it lacks it", async () => {
  const loop = (name, directive, gain) =>
    `function ${name}() { ${directive}; let level = 0; for (let i = 0; i < 99; i++) level = level * ${gain} + 0.1; return level; }`;
  const lines = [
    loop("plain", "", "0.9"),
    loop("single", '"use float32"', "0.9"),
    loop("mixed", '"use float32"', "gain"),
    "const gain = __native.read32(0) / 7;",
    "__native.write32(0, (plain() | 0) ^ (single() | 0) ^ (mixed() | 0));",
  ];
  const { stdout } = await solder(["build", "main.ts", "-t", "qemu-stm32f405", "--explain"], {
    cwd: folderWith({ "main.ts": lines.join("\n") }),
  });
  const notes = notesIn(stdout);
  expect(notes[1]).toMatch(/doubles, in a loop\n +if single precision is enough, "use float32"/);
  expect(notes[2]).toBeUndefined();
  expect(notes[3]).toMatch(/doubles, in a loop\n +an operand may be a double/);
  expect(notes[4]).toBe("    may compute with doubles\n");
});

test("--explain names the app's lines that cost something, and counts those of its packages", async () => {
  const { stdout } = await solder(["build", "main.ts", "-t", "microbit", "--explain"], {
    cwd: folderWith(FILES),
  });
  const notes = notesIn(stdout);
  expect(Object.keys(notes)).toEqual(["2", "7", "8", "9"]);
  expect(notes[2]).toBe("    allocates an array\n");
  expect(notes[7]).toBe("    tests whether an integer has outgrown 48 bits, in a loop\n");
  expect(notes[8]).toMatch(/allocates room in an array, in a loop\n +allocates an object, in a loop/);
  expect(notes[9]).toContain("may compute with doubles, in a loop");
  expect(stdout).toMatch(/4 in the app, [1-9]\d* in its packages/);
  expect(stdout).not.toContain("\x1b");
});
