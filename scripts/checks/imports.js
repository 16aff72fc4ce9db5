import { readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix, sep } from "node:path";
import {
  allowsDependency,
  allowsImport,
  composesWith,
  hasLayer,
  isPortable,
  isSelfContained,
} from "./layers.js";
import { readPackages } from "./packages.js";
import { readUses } from "./source-uses.js";

/** @import { Package } from "./packages.js" */
/** @typedef {Map<string, ReturnType<typeof readUses>>} Sources Keyed by the path under `src/`. */

const scope = "@solder-os/";

/**
 * Holds every package's manifest and source to the layers.
 * @param {string} root
 * @returns {string[]} the problems
 */
export function checkImports(root) {
  return readPackages(root).flatMap((member) => {
    if (!hasLayer(member.name)) return [`${member.folder}: has no place in scripts/checks/layers.js`];
    const sources = readSources(join(root, member.folder, "src"));
    return [
      ...checkManifest(member),
      ...checkDirection(member, sources),
      ...(isPortable(member.name) ? checkMainEntry(member, sources) : []),
    ];
  });
}

/**
 * @param {string} folder
 * @returns {Sources}
 */
function readSources(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".ts"),
  );
  return new Map(files.sort().map((file) => [file.replaceAll(sep, "/"), readUses(join(folder, file))]));
}

/** @param {Package} member */
function dependenciesOf({ manifest }) {
  return Object.keys({
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  });
}

/** @param {Package} member */
function* checkManifest(member) {
  for (const dependency of dependenciesOf(member)) {
    const allowed = dependency.startsWith(scope)
      ? allowsDependency(member.name, dependency.slice(scope.length))
      : !isSelfContained(member.name);
    if (!allowed) yield `${member.folder}/package.json: ${member.name} may not depend on ${dependency}`;
  }
}

/**
 * @param {Package} member
 * @param {Sources} sources
 */
function* checkDirection(member, sources) {
  for (const [file, { modules }] of sources) {
    for (const { name, line } of modules) {
      const place = `${member.folder}/src/${file}:${line}`;
      if (name.startsWith(".")) {
        if (resolveRelative(file, name).startsWith("../../"))
          yield `${place}: ${name} lies outside the package`;
      } else if (name.startsWith(scope)) {
        const [other] = name.slice(scope.length).split("/");
        if (!allowsImport(member.name, other, file.split("/")[0])) {
          yield `${place}: ${member.name} may not import ${name}`;
        } else if (!dependenciesOf(member).includes(scope + other)) {
          yield `${place}: ${scope + other} is not among the package's dependencies`;
        }
      }
    }
  }
}

/**
 * @param {Package} member
 * @param {Sources} sources
 */
function* checkMainEntry(member, sources) {
  const reached = new Set(["index.ts"]);
  for (const file of reached) {
    const { modules = [], nodeGlobals = [] } = sources.get(file) ?? {};
    for (const { name } of modules) {
      if (!name.startsWith(".")) continue;
      const stem = resolveRelative(file, name).replace(/\.[jt]s$/, "");
      reached.add(`${stem}.ts`).add(`${stem}/index.ts`);
    }
    const hostModules = modules.filter(
      ({ name }) => isBuiltin(name) || /^@solder-os\/.+\/(node|sim)$/.test(name) || isComposed(member, name),
    );
    for (const { name, line } of [...hostModules, ...nodeGlobals]) {
      yield `${member.folder}/src/${file}:${line}: the main entry may not use ${name}; move this under /node or /sim`;
    }
  }
}

/**
 * @param {Package} member
 * @param {string} specifier
 */
function isComposed(member, specifier) {
  return specifier.startsWith(scope) && composesWith(member.name, specifier.split("/")[1]);
}

/**
 * @param {string} file
 * @param {string} specifier
 */
function resolveRelative(file, specifier) {
  return posix.join(posix.dirname(file), specifier);
}
