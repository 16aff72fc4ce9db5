import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { packTarballs } from "../release/tarballs.js";

const REQUIRED_FILES = ["LICENSE", "README.md"];
const REQUIRED_FIELDS = ["description", "keywords", "license", "engines", "files", "publishConfig"];

/**
 * Holds every package's tarball to publint and are-the-types-wrong.
 * @returns {Promise<string[]>} the problems
 */
export async function checkPublishing() {
  const folder = mkdtempSync(join(tmpdir(), "solder-"));
  try {
    const problems = [];
    for (const tarball of packTarballs(folder)) problems.push(...(await checkTarball(tarball)));
    return problems;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * @param {string} path
 * @returns {Promise<string[]>} the problems
 */
export async function checkTarball(path) {
  const bytes = new Uint8Array(readFileSync(path));
  const contents = createPackageFromTarballData(bytes);
  const { messages, pkg: manifest } = await publint({ pack: { tarball: bytes.buffer } });
  const types = await checkPackage(contents);
  const lacking = [
    ...REQUIRED_FILES.filter((file) => !contents.fileExists(`/node_modules/${manifest.name}/${file}`)),
    ...REQUIRED_FIELDS.filter((field) => !manifest[field]).map((field) => `"${field}" in package.json`),
    ...(types.types ? [] : ["types"]),
  ];
  return [
    ...lacking.map((what) => `lacks ${what}`),
    ...messages.map((message) => `publint: ${formatMessage(message, manifest, { color: false })}`),
    ...(types.types ? types.problems : []).map(
      (problem) => `are-the-types-wrong: ${JSON.stringify(problem)}`,
    ),
  ].map((problem) => `${manifest.name}: ${problem}`);
}
