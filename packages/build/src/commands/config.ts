import { existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { APP, type Configuration, configure } from "../config/configure.js";
import { CONFIG_IMPORT, Constants, MODULE_FILE, type Places, TYPES_FILE } from "../config/constants.js";
import { fullName } from "../config/option.js";
import { PINS_FILE, pinTypes } from "../config/pin-types.js";
import type { Setting } from "../config/settings.js";
import { BuildError, messageOf } from "../error.js";
import { planImage } from "../plan-image.js";
import { hex } from "../targets/fields.js";
import { isJsonObject, readManifest } from "../targets/json-file.js";
import { printWarning } from "../terminal.js";
import { printable } from "../text-layout.js";

interface ConfigFlags {
  readonly target: string;
  readonly json?: boolean;
  readonly write?: boolean;
}

function folderOf(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found) return resolve(found.isDirectory() ? path : dirname(path));
  throw new BuildError(
    "BAD_ENTRY",
    `${JSON.stringify(path)} does not exist. Give the app's folder or its main file.`,
  );
}

function linesFor({ option, value, setBy, entry }: Setting): string[] {
  const inHex = option.type === "bytes" && typeof value === "number" && value > 9 ? ` (${hex(value)})` : "";
  const place = entry ? `, ${relative(".", entry.place)}` : "";
  return [
    `${fullName(option)} = ${JSON.stringify(value) ?? "unset"}${inHex}`,
    ...(option.help === "" ? [] : [`    ${option.help}`]),
    `    ${setBy === "default" ? setBy : `set by ${setBy}`}${place}`,
  ];
}

function recordFor({ option, value, setBy, entry }: Setting): object {
  const { type, help } = option;
  return { name: fullName(option), value: value ?? null, type, help, setBy, place: entry?.place ?? null };
}

async function writeConstants(configuration: Configuration, places: Places): Promise<void> {
  const folder = configuration.appFolder;
  const constants = new Constants(configuration, configuration.owners.get(folder) ?? APP, places);
  const pins = await pinTypes(configuration);
  for (const [name, text] of [
    [MODULE_FILE, constants.module],
    [TYPES_FILE, constants.types],
    ...(pins === undefined ? [] : [[PINS_FILE, pins]]),
  ]) {
    try {
      writeFileSync(join(folder, name), text);
    } catch (error) {
      throw new BuildError("CANNOT_WRITE", `cannot write the constants: ${messageOf(error)}`);
    }
    process.stdout.write(`Wrote ${join(folder, name)}\n`);
  }
  const manifestFile = join(folder, "package.json");
  const { imports } = existsSync(manifestFile) ? readManifest(manifestFile) : {};
  if (isJsonObject(imports) && CONFIG_IMPORT in imports) return;
  const line = `"imports": { "${CONFIG_IMPORT}": "./${MODULE_FILE}" }`;
  printWarning(`for Node and the editor to find them, add this to ${manifestFile}: ${line}`);
}

async function configCommand(path: string, flags: ConfigFlags): Promise<void> {
  const configuration = configure(flags.target, folderOf(path));
  const { settings, warnings } = configuration;
  for (const warning of warnings) printWarning(warning);
  const { places } = planImage(configuration);
  const sorted = settings.all.toSorted((a, b) => a.option.owner.localeCompare(b.option.owner, "en"));
  if (flags.write) await writeConstants(configuration, places);
  else if (flags.json) process.stdout.write(`${JSON.stringify(sorted.map(recordFor), null, 2)}\n`);
  else process.stdout.write(`${printable(sorted.flatMap(linesFor).join("\n"))}\n`);
}

export function addConfigCommand(program: Command): void {
  program
    .command("config")
    .description("show each option's value, and who set it")
    .argument("[path]", "the app's folder or main file", ".")
    .option("-t, --target <name>", 'the board, as "solder targets" lists it', "node")
    .option("--json", "print them as a JSON array")
    .option(
      "--write",
      `write them to ${MODULE_FILE} with their types and the target's pin names, for the editor and plain Node`,
    )
    .action(configCommand);
}
