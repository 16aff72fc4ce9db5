import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { APP, configure } from "../config/configure.js";
import { CONFIG_IMPORT, Constants, MODULE_FILE, TYPES_FILE } from "../config/constants.js";
import { PINS_FILE, pinTypes } from "../config/pin-types.js";
import { installationFolder } from "../installation.js";
import type { Target } from "../targets/target.js";
import type { InstalledPackage } from "./installed-packages.js";

export const ENTRY = "src/main.ts";
export const FIRST_TARGET = "qemu-stm32f405";
export const IMPORTS = { [CONFIG_IMPORT]: `./${MODULE_FILE}` };

/** All the others are dependencies. `npm install` would remove the link of any that the app did not name. */
const DEV_DEPENDENCIES = ["build", "compiler", "sim", "testing"];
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

/** In QEMU if that has the board, and otherwise on its model. */
export function runCommand(target: Target): string {
  const needsModel = target.platform === "cortex-m" && target.emulator === undefined;
  return `solder run ${ENTRY} --target ${target.name}${needsModel ? " --sim" : ""}`;
}

/** On the board's model, so that tests can use its peripherals. */
export function testCommand(target: Target): string {
  const hasModel = target.platform === "cortex-m" && target.model !== undefined;
  return hasModel ? `solder test --target ${target.name} --sim` : "solder test";
}

function manifest(folderName: string, packages: readonly InstalledPackage[], target: Target): object {
  const rangesOf = (areTools: boolean) =>
    Object.fromEntries(
      packages
        .filter(({ name }) => DEV_DEPENDENCIES.includes(name.replace("@solder-os/", "")) === areTools)
        .map(({ name, version }) => [name, `^${version}`]),
    );
  return {
    name: packageName(folderName),
    private: true,
    type: "module",
    imports: IMPORTS,
    scripts: { start: runCommand(target), test: testCommand(target), check: "tsc" },
    dependencies: rangesOf(false),
    devDependencies: { ...rangesOf(true), typescript: "^5.9.3" },
  };
}

function settings(): object {
  return {
    $schema: "./node_modules/@solder-os/build/solder.schema.json",
    config: { blinks: { help: "How many times the LED blinks", value: 3 } },
    target_overrides: { "*": { "target.mistakes": "error" } },
  };
}

function formatJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** A new app's files, by their paths within it. */
export function appFiles(
  folder: string,
  packages: readonly InstalledPackage[],
  target: Target,
): Map<string, string> {
  const template = join(installationFolder, "templates", "app");
  const files = new Map([
    ["package.json", formatJson(manifest(basename(folder), packages, target))],
    ["solder.json", formatJson(settings())],
  ]);
  for (const path of readdirSync(template, { recursive: true, encoding: "utf8" }).sort()) {
    if (statSync(join(template, path)).isDirectory()) continue;
    // npm leaves a file named .gitignore out of a package.
    const name = path === "gitignore" ? ".gitignore" : path.replaceAll(sep, "/");
    files.set(name, readFileSync(join(template, path), "utf8"));
  }
  return files;
}

/** What `solder config --write` gives, once the app's other files are written. */
export async function constantsFiles(folder: string, target: string): Promise<Map<string, string>> {
  const { module, types } = new Constants(configure("node", folder), APP);
  const files = new Map([
    [MODULE_FILE, module],
    [TYPES_FILE, types],
  ]);
  const pins = await pinTypes(configure(target, folder));
  return pins === undefined ? files : files.set(PINS_FILE, pins);
}
