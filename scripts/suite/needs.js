// What a test file needs decides its project, and what `npm test` sets up for it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { testTools } from "../setup/tools.js";
import { filesIn } from "./files.js";

/** @typedef {"unit" | "unit-mocking" | "integration" | "firmware" | "peers"} Project */

const TEST_FILE = /^((packages|examples)\/[^/]+\/test\/.*\.test\.ts|scripts\/test\/[^/]+\.test\.js)$/;

/** @type {[place: RegExp, needs: string[]][]} */
const NEEDS_BY_PLACE = [
  [/^packages\/compiler\/test\/[^/]+$/, ["firmware", "gcc"]],
  [/^packages\/build\/test\/|^examples\//, ["firmware"]],
  [/[/.](firmware|qemu)\.test\.ts$/, ["firmware"]],
];

const TOOL_NEEDS = testTools.map(({ need }) => need);
const KNOWN_NEEDS = [...new Set(["build", "time", "mbedtls", ...TOOL_NEEDS])];

/**
 * The words after each `// @NAME` that starts a line.
 * @param {string} text
 * @param {"needs" | "reads"} name
 */
export function marksIn(text, name) {
  const lines = text.matchAll(new RegExp(`^// @${name} (.+)`, "gm"));
  return [...lines].flatMap(([, words]) => words.trim().split(/\s+/));
}

/**
 * @param {string} root
 * @param {string} file from `root`
 * @returns {string[]}
 */
export function needsOf(root, file) {
  const marked = marksIn(readFileSync(join(root, file), "utf8"), "needs");
  const unknown = marked.find((need) => !KNOWN_NEEDS.includes(need));
  if (unknown !== undefined) {
    throw new Error(`${file} needs "${unknown}", which is none of: ${KNOWN_NEEDS.join(", ")}`);
  }
  const implied = NEEDS_BY_PLACE.flatMap(([place, needs]) => (place.test(file) ? needs : []));
  return [...new Set([...implied, ...marked])];
}

/**
 * @param {string[]} needs
 * @returns {Project}
 */
export function projectFor(needs) {
  if (needs.includes("firmware")) return "firmware";
  if (needs.some((need) => TOOL_NEEDS.includes(need))) return "peers";
  return needs.length > 0 ? "integration" : "unit";
}

/**
 * @param {string} root
 * @returns {Record<Project, string[]>} paths from `root`
 */
export function testFilesByProject(root) {
  /** @type {Record<Project, string[]>} */
  const projects = { unit: [], "unit-mocking": [], integration: [], firmware: [], peers: [] };
  for (const file of filesIn(root).filter((path) => TEST_FILE.test(path))) {
    const project = projectFor(needsOf(root, file));
    // Unit tests share their modules, so one that replaces a module gets a process to itself.
    const mocks = project === "unit" && /^vi\.mock\(/m.test(readFileSync(join(root, file), "utf8"));
    projects[mocks ? "unit-mocking" : project].push(file);
  }
  return projects;
}
