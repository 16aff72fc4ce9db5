import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string} [description]
 * @property {Record<string, string | { import?: { types?: string } }>} [exports]
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, string>} [optionalDependencies]
 */

/**
 * @typedef {object} Package
 * @property {string} name The folder's name, which is the package's without its scope.
 * @property {string} folder From the repository's root.
 * @property {Manifest} manifest
 */

/**
 * @param {string} root
 * @param {"packages" | "examples"} [group]
 * @returns {Package[]}
 */
export function readPackages(root, group = "packages") {
  return readdirSync(join(root, group))
    .sort()
    .flatMap((name) => {
      const folder = `${group}/${name}`;
      const path = join(root, folder, "package.json");
      return existsSync(path) ? [{ name, folder, manifest: JSON.parse(readFileSync(path, "utf8")) }] : [];
    });
}

/**
 * The folders whose tsconfig.json, taken together, cover all source.
 * @param {string} root
 */
export function typeProjects(root) {
  const members = [...readPackages(root), ...readPackages(root, "examples")];
  return [
    ".",
    "packages/compiler/builtins",
    "packages/compiler/modules",
    ...members.map(({ folder }) => folder),
  ];
}
