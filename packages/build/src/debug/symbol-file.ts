import { readFile, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { runArmTool } from "../tools.js";

const SYMBOL_FILE = "firmware.debug.elf";
const STRINGS_FILE = "firmware.debug-strings";

/**
 * In C, each copy of a function needs a name of its own, such as `read_f12`. This writes an ELF file whose debugging
 * information calls them all `read`, so that a backtrace shows that name and one breakpoint covers every copy. The
 * names are cut short in place, so no offset changes.
 */
export async function writeSymbolFile(elf: string): Promise<string> {
  const folder = dirname(elf);
  const section = `.debug_str=${STRINGS_FILE}`;
  await runArmTool("objcopy", ["--dump-section", section, basename(elf), SYMBOL_FILE], folder);
  const strings = join(folder, STRINGS_FILE);
  const names = await readFile(strings, "latin1");
  await writeFile(strings, names.replace(/(?<=\w)_(f\d+\0)/g, "\0$1"), "latin1");
  await runArmTool("objcopy", ["--update-section", section, SYMBOL_FILE], folder);
  await rm(strings);
  return join(folder, SYMBOL_FILE);
}
