// @needs firmware mbedtls
import { exec } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { findExamples } from "../checks/manual-examples.js";
import { readPackages } from "../checks/packages.js";
import { root } from "../setup/host.js";
import { temporaryTree } from "./temporary-tree.js";

const read = (path) => readFileSync(join(root, path), "utf8");
/** tutorial.test.js runs it. */
const TUTORIAL = "docs/tutorial.md";
const packages = readPackages(root);
const manuals = ["README.md", ...packages.map(({ folder }) => `${folder}/README.md`)];
const inDocs = readdirSync(join(root, "docs"), { recursive: true }).map((file) => `docs/${file}`);
const ofExamples = readPackages(root, "examples").map(({ folder }) => `${folder}/README.md`);
const pages = [...manuals, "CONTRIBUTING.md", "examples/README.md", ...inDocs, ...ofExamples].filter(
  (page) => page.endsWith(".md") && existsSync(join(root, page)),
);

/** A project with these files, and with every package and the `solder` command installed. */
function projectWith(files) {
  const project = temporaryTree({ "package.json": { type: "module" }, ...files });
  for (const folder of ["@solder-os", ".bin"])
    mkdirSync(join(project, "node_modules", folder), { recursive: true });
  for (const { folder, manifest } of packages) {
    symlinkSync(join(root, folder), join(project, "node_modules", manifest.name));
  }
  symlinkSync(join(root, "node_modules/vitest"), join(project, "node_modules/vitest"));
  symlinkSync(join(root, "packages/build/bin/solder.js"), join(project, "node_modules/.bin/solder"));
  return project;
}

/** An excerpt may use variables that it does not declare, and modules that are not ours. */
function isLeftOutOfExcerpt({ file, messageText }) {
  const missing = /^(Cannot find name|No value exists in scope|Cannot find module '(?!@solder-os))/;
  return (
    file?.fileName.includes("/excerpt-") && missing.test(ts.flattenDiagnosticMessageText(messageText, ""))
  );
}

describe("examples", () => {
  const withExamples = inDocs.filter(
    (page) => page.endsWith(".md") && page !== TUTORIAL && findExamples(read(page)).length > 0,
  );
  it.each([...manuals, ...withExamples])("%s has one, which prints what it says", async (manual) => {
    const examples = findExamples(read(manual));
    expect(examples, "see scripts/checks/manual-examples.js").not.toEqual([]);
    for (const { file, code, command, output } of examples) {
      const cwd = projectWith({ [file]: code });
      const env = { ...process.env, PATH: join(cwd, "node_modules/.bin") + delimiter + process.env.PATH };
      const running = promisify(exec)(command, { cwd, env, timeout: 120_000 });
      running.child.stdin.end();
      expect((await running).stdout).toMatch(output);
    }
  });

  it("have no type errors, and nor has other code that starts with an import", () => {
    const files = {};
    for (const page of pages.filter((each) => !each.startsWith("docs/api/") && each !== TUTORIAL)) {
      const examples = findExamples(read(page)).map(({ code }) => code);
      for (const [index, match] of [...read(page).matchAll(/^```([jt]s)\n(import .*?)^```/gms)].entries()) {
        const [, language, code] = match;
        files[`${page}/${examples.includes(code) ? "example" : "excerpt"}-${index}.${language}`] = code;
      }
    }
    const project = projectWith(files);
    const { compilerOptions } = JSON.parse(read("tsconfig.base.json"));
    const settings = { ...compilerOptions, checkJs: true, typeRoots: [join(root, "node_modules/@types")] };
    const { options } = ts.convertCompilerOptionsFromJson(settings, project);
    const names = Object.keys(files).map((file) => join(project, file));
    const diagnostics = ts
      .getPreEmitDiagnostics(ts.createProgram(names, options))
      .filter((each) => !isLeftOutOfExcerpt(each));
    expect(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options))).toBe("");
  });
});

describe("pages", () => {
  const prose = (page) => read(page).replace(/^```.*?^```/gms, "");

  function leadsSomewhere(page, link) {
    const [path, anchor] = link.split("#");
    const target = path === "" ? page : join(dirname(page), path);
    if (!existsSync(join(root, target))) return false;
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    return (
      anchor === undefined ||
      prose(target)
        .match(/(?<=^#+ ).+/gm)
        .map(anchorOf)
        .includes(anchor)
    );
  }

  it("link only to files and headings that exist", () => {
    const broken = pages.flatMap((page) =>
      (prose(page).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? [])
        .filter((link) => !leadsSomewhere(page, link))
        .map((link) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  it("are each in the index and in the README", () => {
    const listed = inDocs.filter((page) => /^docs\/[\w-]+\.md$/.test(page) && page !== "docs/README.md");
    expect(listed.filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
    expect(listed.filter((page) => !read("docs/README.md").includes(`](${basename(page)})`))).toEqual([]);
  });

  it("send people from Mbed only to names that are exported", () => {
    const rows = [...read("docs/mbed.md").matchAll(/^\|[^|]+\|([^|]+)\| \[`([\w-]+)`\]/gm)];
    expect(rows.length).toBeGreaterThan(50);
    const unknown = rows.flatMap(([, ours, name]) => {
      const folder = `packages/${name}/api`;
      const report = readdirSync(join(root, folder))
        .map((file) => read(`${folder}/${file}`))
        .join("");
      const declares = (word) => new RegExp(`^(export [\\w {]*\\b| {4}(\\w+ )*)${word}\\b`, "m").test(report);
      const words = ours.match(/`[^`]+`/g)?.flatMap((code) => code.match(/\w+/g)) ?? [];
      return words.filter((word) => !declares(word)).map((word) => `${word} of ${name}`);
    });
    expect(unknown).toEqual([]);
  });
});
