import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../src/index.js";
import { inTemporaryFolder, testFolder } from "./harness/folders.js";
import { buildExecutable } from "./harness/gcc.js";
import { buildSource, runOnHost } from "./harness/host.js";
import { programAt } from "./harness/programs.js";

const startup = [join(testFolder, "harness", "host-startup.ts")];

const METERS = 12;

function meter(n) {
  return `
const UNITS = ["volt", "amp", "meter ${n}"];
export const TOKEN = {};
let made = 0;
export class Meter {
  history = [];
  serial = made++;
  read(value, token) {
    if (value > ${n + 90}) throw new RangeError(\`meter ${n} cannot take \${value}\`);
    this.history.push({ value, unit${n}: UNITS[value % 3], isOwn: token === TOKEN });
    return this.history.map((entry) => \`\${entry.value} \${entry.unit${n}} \${entry.isOwn}\`).join(" and ");
  }
  async settle() {
    await null;
    return this.history.reduce((sum, { value }) => sum + value * ${n + 2}, this.serial);
  }
}`;
}

const numbers = Array.from({ length: METERS }, (_, n) => n);
const APP = `${numbers.map((n) => `import * as m${n} from "meters/m${n}.js";`).join("\n")}
const meters = [${numbers.map((n) => `new m${n}.Meter()`)}];
for (const [index, meter] of meters.entries()) {
  for (const value of [index, 95]) {
    try {
      console.log(meter.read(value, m3.TOKEN));
    } catch (error) {
      console.log("refused", error.message);
    }
  }
  meter.settle().then((sum) => console.log("sum", sum));
}
`;

async function compileApp(folder, app = APP, partSize = 150) {
  const files = {
    "main.js": app,
    "package.json": '{ "type": "module" }',
    "node_modules/meters/package.json": '{ "name": "meters", "type": "module" }',
    ...Object.fromEntries(numbers.map((n) => [`node_modules/meters/m${n}.js`, meter(n)])),
  };
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), text);
  }
  return compile({ entry: join(folder, "main.js"), startup, partSize });
}

test("the parts, linked together, do what the one file does", () =>
  inTemporaryFolder(async (folder) => {
    const { source, parts } = await compileApp(folder);
    expect(parts.length).toBeGreaterThan(10);
    const files = parts.map(({ name }) => join(folder, `${name}.c`));
    for (const [index, file] of files.entries()) await writeFile(file, parts[index].source);
    await buildExecutable(files, join(folder, "split"), false);

    const program = programAt(join(folder, "main.js"));
    const whole = await runOnHost(program, await buildSource(source, folder, false));
    expect(whole.stdout).toContain("3 volt true\n");
    expect(whole.stdout).toContain("refused meter 4 cannot take 95\n");
    const split = await runOnHost(program, join(folder, "split"), { stress: true });
    expect([split.status, split.stdout]).toEqual([0, whole.stdout]);
  }));

test("a small program is one part, which is the one file", () =>
  inTemporaryFolder(async (folder) => {
    const { source, parts } = await compileApp(folder, "console.log(6 * 7);", 2000);
    expect(parts).toEqual([{ name: "main", source }]);
  }));

test("an edit of the app leaves the parts of a package as they were", () =>
  inTemporaryFolder(async (folder) => {
    const ofPackage = ({ parts }) => parts.filter(({ name }) => name.startsWith("meters_"));
    const before = await compileApp(folder);
    expect(ofPackage(before).length).toBeGreaterThan(2);
    // These add a text, a variable, a class, a closure and a built-in, each ahead of what was there.
    const additions = `let turns = 0;
      class Note { text = "late"; }
      const notes = [new Note()];
      setTimeout(() => console.log(notes[turns++]?.text), 5);`;
    const after = await compileApp(folder, APP.replace("const meters", `${additions}\n$&`));
    expect(after.source).toContain('"late"');
    expect(ofPackage(after)).toEqual(ofPackage(before));
  }));

test("the parts do not depend on where the app lies, but for the paths in them", async () => {
  const partsSomewhere = () =>
    inTemporaryFolder(async (folder) => {
      const { parts } = await compileApp(folder);
      return parts.map(({ name, source }) => [name, source.replaceAll(folder, "")]);
    });
  expect(await partsSomewhere()).toEqual(await partsSomewhere());
});

test("each phase is timed once, from the bundle to the C", () =>
  inTemporaryFolder(async (folder) => {
    await writeFile(join(folder, "main.js"), "console.log(1);");
    const [phases, passes] = [[], []];
    await compile({
      entry: join(folder, "main.js"),
      startup,
      onPhase: (phase, milliseconds) => phases.push(milliseconds >= 0 && phase),
      onPass: (pass) => passes.push(pass),
    });
    expect(phases).toEqual(["bundle", "parse", "analyse", "checks", "facts", ...passes, "emit"]);
  }));
