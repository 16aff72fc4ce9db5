import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { installationFolder } from "../installation.js";
import type { Entry } from "./entry.js";
import { isJsonObject, readManifest, readSettings } from "./json-file.js";

const SETTINGS_FILE = "solder.json";
/** Mbed CE takes the first of each list that exists. */
export const MBED_FILES = ["mbed_app.json5", "mbed_app.json"];
const CUSTOM_TARGET_FILES = [".", "custom_targets"].flatMap((folder) =>
  ["custom_targets.json5", "custom_targets.json"].map((name) => join(folder, name)),
);
const MANIFEST_FILE = "package.json";
export const SETTINGS_KEYS = [
  "$schema",
  "name",
  "config",
  "target_overrides",
  "targets",
  "chips",
  "native",
  "update",
];

/** The settings that bear on one app. */
export interface Project {
  /** Of the app's `solder.json`, or else of its `mbed_app.json` or `package.json`. */
  readonly folder: string;
  readonly app?: Entry;
  readonly mbedApp?: Entry;
  /** The path of Mbed's `custom_targets.json`. */
  readonly customTargets?: string;
  /** The `solder.json` of the app's dependencies, nearest first, and then those of this installation. */
  readonly packages: readonly Entry[];
}

/** Is told of each file that is read or looked for, before that happens. */
export type OnInput = (file: string) => void;

/** Looks for any of the paths under `folder` and under each of its ancestors, and gives the nearest. */
function findUpwards(folder: string, paths: string[], onInput: OnInput): string | undefined {
  for (const path of paths) {
    const candidate = join(folder, path);
    onInput(candidate);
    if (existsSync(candidate)) return candidate;
  }
  return dirname(folder) === folder ? undefined : findUpwards(dirname(folder), paths, onInput);
}

/** The installed dependencies of the package in `folder` that have a `solder.json`. */
function declaringDependencies(folder: string, sections: string[]): string[] {
  const manifestFile = join(folder, MANIFEST_FILE);
  if (!existsSync(manifestFile)) return [];
  const manifest = readManifest(manifestFile);
  return sections
    .flatMap((section) => (isJsonObject(manifest[section]) ? Object.keys(manifest[section]) : []))
    .flatMap((name) => findUpwards(folder, [join("node_modules", name)], () => {}) ?? [])
    .filter((dependency) => existsSync(join(dependency, SETTINGS_FILE)))
    .map((dependency) => realpathSync(dependency));
}

/** The package itself, its dependencies that have a `solder.json`, theirs, and so on, nearest first. */
function packagesFrom(root: string, rootSections: string[]): string[] {
  const folders = new Set([root]);
  for (const folder of folders) {
    const sections = folder === root ? rootSections : ["dependencies", "peerDependencies"];
    for (const dependency of declaringDependencies(folder, sections)) folders.add(dependency);
  }
  return [...folders];
}

export function discoverProject(start: string, onInput: OnInput = () => {}): Project {
  const [appFile, mbedFile, manifestFile] = [[SETTINGS_FILE], MBED_FILES, [MANIFEST_FILE]].map((names) => {
    const found = findUpwards(resolve(start), names, onInput);
    return found && join(realpathSync(dirname(found)), basename(found));
  });
  const roots = [appFile, manifestFile].flatMap((file) => (file === undefined ? [] : dirname(file)));
  const folders = new Set([
    ...roots.flatMap((root) => packagesFrom(root, ["dependencies", "devDependencies"])),
    ...packagesFrom(realpathSync(installationFolder), ["dependencies"]),
  ]);
  const read = (file: string): Entry => {
    onInput(file);
    const settings = readSettings(file);
    settings.members(SETTINGS_KEYS);
    return settings;
  };
  const nearest = appFile ?? mbedFile ?? manifestFile;
  return {
    folder: nearest === undefined ? resolve(start) : dirname(nearest),
    app: appFile === undefined ? undefined : read(appFile),
    mbedApp: mbedFile === undefined ? undefined : readSettings(mbedFile),
    customTargets: findUpwards(resolve(start), CUSTOM_TARGET_FILES, () => {}),
    packages: [...folders]
      .map((folder) => join(folder, SETTINGS_FILE))
      .filter((file) => file !== appFile && existsSync(file))
      .map(read),
  };
}
