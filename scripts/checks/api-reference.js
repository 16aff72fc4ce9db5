// docs/api/: a page for each package, from the declarations and comments that the build takes from its source.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { readExports } from "./exports.js";
import { readPackages } from "./packages.js";

/** @import { Export } from "./exports.js" */
/** @import { Package } from "./packages.js" */

const FOLDER = "docs/api";
const NOTICE = "<!-- Written by `npm run api`, from the source's types and comments. Edit those. -->";

/**
 * @param {string} root
 * @returns {string[]} the problems
 */
export function checkApiReference(root) {
  const pages = renderPages(root);
  const folder = join(root, FOLDER);
  const recorded = existsSync(folder) ? readdirSync(folder) : [];
  /** @param {string} file */
  const read = (file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n");
  return [...new Set([...pages.keys(), ...recorded])]
    .filter((file) => !recorded.includes(file) || read(file) !== pages.get(file))
    .map((file) => `${FOLDER}/${file} is out of date: run \`npm run api\``);
}

/** @param {string} root */
export function updateApiReference(root) {
  const pages = renderPages(root);
  const folder = join(root, FOLDER);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of pages) writeFileSync(join(folder, file), text);
}

/**
 * @param {string} root
 * @returns {Map<string, string>} each file's text
 */
function renderPages(root) {
  const packages = readPackages(root);
  const exported = readExports(root, packages);
  const pages = new Map([["README.md", renderIndex(packages)]]);
  for (const member of packages) pages.set(`${member.name}.md`, renderPackage(member, exported(member)));
  return pages;
}

/** @param {string[]} parts */
function page(parts) {
  return `${[NOTICE, ...parts].filter((part) => part !== "").join("\n\n")}\n`;
}

/** @param {Package[]} packages */
function renderIndex(packages) {
  const lines = packages.map(({ name, manifest }) => `- [\`${name}\`](${name}.md): ${manifest.description}`);
  return page(["# API reference", lines.join("\n")]);
}

/**
 * @param {Package} member
 * @param {Map<string, Export[]>} entries
 */
function renderPackage({ folder, manifest }, entries) {
  const parts = [`# ${manifest.name}`, `Start with [its manual](../../${folder}/README.md).`];
  for (const [specifier, exports] of entries) {
    parts.push(`## \`${specifier}\``, ...exports.flatMap(renderExport));
  }
  return page(parts);
}

/** @param {Export} exported */
function renderExport({ name, declarations, home, isOnlyABase }) {
  const [first] = declarations;
  const heading = `### ${name}`;
  if (first === undefined) return [heading, `Declared in [\`${home}\`](${home}.md).`];
  const comment = ts
    .getJSDocCommentsAndTags(first)
    .map((part) => ts.getTextOfJSDocComment(part.comment))
    .join("\n\n");
  const code = declarations.map((declaration) => codeOf(declaration, declaration !== first)).join("\n");
  return [
    heading,
    isOnlyABase ? "Not exported: others extend it." : "",
    comment,
    `\`\`\`ts\n${code}\n\`\`\``,
  ];
}

/**
 * @param {ts.Declaration} declaration
 * @param {boolean} withComment
 */
function codeOf(declaration, withComment) {
  const text = withComment ? declaration.getFullText().trim() : declaration.getText();
  return (ts.isVariableDeclaration(declaration) ? `const ${text};` : text)
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/^ +(#private;|private .*)\n/gm, "")
    .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2));
}
