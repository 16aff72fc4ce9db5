import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BuildError } from "../error.js";
import { installationFolder } from "../installation.js";
import { isJsonObject, type JsonObject, readManifest, readSettings } from "./json-file.js";

const DECLARATIONS_FILE = "solder.json";

/** A chip or board as a `solder.json` has it, before inheritance. */
export interface Declaration {
  readonly name: string;
  readonly file: string;
  readonly fields: JsonObject;
}

/** Looks for a path under `folder` and under each of its ancestors, and gives the nearest. */
function findUpwards(folder: string, path: string): string | undefined {
  const candidate = join(folder, path);
  if (existsSync(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : findUpwards(dirname(folder), path);
}

/** The installed dependencies of the package in `folder` that have a `solder.json`. */
function declaringDependencies(folder: string, sections: string[]): string[] {
  const manifestFile = join(folder, "package.json");
  if (!existsSync(manifestFile)) return [];
  const manifest = readManifest(manifestFile);
  return sections
    .flatMap((section) => (isJsonObject(manifest[section]) ? Object.keys(manifest[section]) : []))
    .flatMap((name) => findUpwards(folder, join("node_modules", name)) ?? [])
    .filter((dependency) => existsSync(join(dependency, DECLARATIONS_FILE)))
    .map((dependency) => realpathSync(dependency));
}

/** The package itself, its dependencies that declare targets, theirs, and so on, nearest first. */
function packagesFrom(root: string, rootSections: string[]): Set<string> {
  const folders = new Set([root]);
  for (const folder of folders) {
    const sections = folder === root ? rootSections : ["dependencies", "peerDependencies"];
    for (const dependency of declaringDependencies(folder, sections)) folders.add(dependency);
  }
  return folders;
}

function readDeclarations(folder: string): Declaration[] {
  const file = join(folder, DECLARATIONS_FILE);
  if (!existsSync(file)) return [];
  const { targets = {}, $schema: _, ...others } = readSettings(file);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new BuildError(
      "BAD_TARGET",
      `${file}: ${JSON.stringify(unknown)} is unknown. Boards go under "targets"`,
    );
  }
  if (!isJsonObject(targets)) throw new BuildError("BAD_TARGET", `${file}: "targets" must be an object`);
  return Object.entries(targets).map(([name, fields]) => {
    if (!/^\w[\w.-]*$/.test(name)) {
      const rule = 'may hold only letters, digits, "_", "." and "-"';
      throw new BuildError("BAD_TARGET", `${file}: the target name ${JSON.stringify(name)} ${rule}`);
    }
    if (!isJsonObject(fields)) throw new BuildError("BAD_TARGET", `${file}: "${name}" must be an object`);
    return { name, file, fields };
  });
}

/**
 * Every declaration that an app in `folder` can use, by its name in lower case. The app's own come first, then
 * those of its dependencies, then those of this installation.
 */
export function discoverDeclarations(folder: string): Map<string, Declaration> {
  const start = resolve(folder);
  const roots = [DECLARATIONS_FILE, "package.json"].flatMap((name) => findUpwards(start, name) ?? []);
  const packages = new Set([
    ...roots.flatMap((file) => [...packagesFrom(dirname(file), ["dependencies", "devDependencies"])]),
    ...packagesFrom(installationFolder, ["dependencies"]),
  ]);
  const found = new Map<string, Declaration>();
  for (const declaration of [...packages].flatMap(readDeclarations)) {
    const key = declaration.name.toLowerCase();
    if (!found.has(key)) found.set(key, declaration);
  }
  return found;
}
