import { existsSync, lstatSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { installationFolder } from "../installation.js";
import { readManifest } from "../targets/json-file.js";

export interface InstalledPackage {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** Where Node would find a package, with no link resolved. */
export function findPackage(from: string, name: string): string | undefined {
  const candidate = join(from, "node_modules", name);
  if (existsSync(candidate)) return candidate;
  return dirname(from) === from ? undefined : findPackage(dirname(from), name);
}

/** This package, and the `@solder-os` packages that came with it. */
export function installedPackages(): InstalledPackage[] {
  const { dependencies } = readManifest(join(installationFolder, "package.json"));
  const folders = Object.keys(dependencies as object)
    .filter((name) => name.startsWith("@solder-os/"))
    .flatMap((name) => findPackage(installationFolder, name) ?? []);
  return [installationFolder, ...folders].map((folder) => {
    const { name, version } = readManifest(join(folder, "package.json"));
    return { name: String(name), version: String(version), folder: realpathSync(folder) };
  });
}

function link(target: string, path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) return;
  mkdirSync(dirname(path), { recursive: true });
  // On Windows a junction needs no privilege. Other systems ignore the type.
  symlinkSync(target, path, "junction");
}

/**
 * Links the packages that an app in `folder` has not installed into its `node_modules`, as `npm link` would. That includes
 * those of a folder above it, which `npm install` would otherwise ask the registry for.
 */
export function linkMissing(folder: string, packages: readonly InstalledPackage[]): void {
  for (const { name, folder: own } of packages) {
    const [path, found] = [join(folder, "node_modules", name), findPackage(folder, name)];
    if (found === path) continue;
    const target = found === undefined ? own : realpathSync(found);
    link(target, path);
    if (name === "@solder-os/build" && process.platform !== "win32") {
      link(join(target, "bin", "solder.js"), join(folder, "node_modules", ".bin", "solder"));
    }
  }
}
