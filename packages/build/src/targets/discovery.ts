import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { installationFolder } from "../installation.js";
import type { Entry } from "./entry.js";
import { isJsonObject, readManifest, readSettings } from "./json-file.js";

const SETTINGS_FILE = "solder.json";
const MBED_FILE = "mbed_app.json";
const MANIFEST_FILE = "package.json";
export const SETTINGS_KEYS = ["$schema", "name", "config", "target_overrides", "targets"];

/** The settings that bear on one app. */
export interface Project {
  /** Of the app's `solder.json`, or else of its `mbed_app.json` or `package.json`. */
  readonly folder: string;
  readonly app?: Entry;
  readonly mbedApp?: Entry;
  /** The `solder.json` of the app's dependencies, nearest first, and then those of this installation. */
  readonly packages: readonly Entry[];
}

/** Is told of each file that is read or looked for, before that happens. */
export type OnInput = (file: string) => void;

/** Looks for a path under `folder` and under each of its ancestors, and gives the nearest. */
function findUpwards(folder: string, path: string, onInput: OnInput): string | undefined {
  const candidate = join(folder, path);
  onInput(candidate);
  if (existsSync(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : findUpwards(dirname(folder), path, onInput);
}

/** The installed dependencies of the package in `folder` that have a `solder.json`. */
function declaringDependencies(folder: string, sections: string[]): string[] {
  const manifestFile = join(folder, MANIFEST_FILE);
  if (!existsSync(manifestFile)) return [];
  const manifest = readManifest(manifestFile);
  return sections
    .flatMap((section) => (isJsonObject(manifest[section]) ? Object.keys(manifest[section]) : []))
    .flatMap((name) => findUpwards(folder, join("node_modules", name), () => {}) ?? [])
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
  const [appFile, mbedFile, manifestFile] = [SETTINGS_FILE, MBED_FILE, MANIFEST_FILE].map((name) => {
    const found = findUpwards(resolve(start), name, onInput);
    return found && join(realpathSync(dirname(found)), name);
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
    packages: [...folders]
      .map((folder) => join(folder, SETTINGS_FILE))
      .filter((file) => file !== appFile && existsSync(file))
      .map(read),
  };
}
