import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { installationFolder } from "../installation.js";
import type { InstalledPackage } from "./installed-packages.js";

export const ENTRY = "src/main.ts";
export const FIRST_TARGET = "qemu-stm32f405";

const DEPENDENCIES = ["board", "drivers", "hal", "timer"];
const DEV_DEPENDENCIES = ["build", "testing"];
const LONGEST_NPM_NAME = 214;

/** The nearest name that npm accepts. */
function packageName(folderName: string): string {
  const words = folderName
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join("-").slice(0, LONGEST_NPM_NAME) ?? "app";
}

function manifest(folderName: string, packages: readonly InstalledPackage[]): object {
  const rangesOf = (wanted: string[]) =>
    Object.fromEntries(
      packages
        .filter(({ name }) => wanted.includes(name.replace("@solder-os/", "")))
        .map(({ name, version }) => [name, `^${version}`]),
    );
  return {
    name: packageName(folderName),
    private: true,
    type: "module",
    scripts: { start: `solder run ${ENTRY} --target ${FIRST_TARGET}`, test: "solder test", check: "tsc" },
    dependencies: rangesOf(DEPENDENCIES),
    devDependencies: { ...rangesOf(DEV_DEPENDENCIES), typescript: "^5.9.3" },
  };
}

/** A new app's files, by their paths within it. */
export function appFiles(folderName: string, packages: readonly InstalledPackage[]): Map<string, string> {
  const template = join(installationFolder, "templates", "app");
  const files = new Map([["package.json", `${JSON.stringify(manifest(folderName, packages), null, 2)}\n`]]);
  for (const path of readdirSync(template, { recursive: true, encoding: "utf8" }).sort()) {
    if (statSync(join(template, path)).isDirectory()) continue;
    // npm leaves a file named .gitignore out of a package.
    const name = path === "gitignore" ? ".gitignore" : path.replaceAll(sep, "/");
    files.set(name, readFileSync(join(template, path), "utf8"));
  }
  return files;
}
