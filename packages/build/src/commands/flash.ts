import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { describeImage } from "@solder-os/update/node";
import type { Command } from "commander";
import { type FlashOptions, flash, type Image, imageOf, requireChip } from "../boards/flash.js";
import { build } from "../build.js";
import { BuildError } from "../error.js";
import { findTarget } from "../targets/catalog.js";
import { withProgress } from "../terminal.js";
import { noCheckOption, stripErrorTextsOption } from "./arguments.js";
import { recoverOption, withFlashOptions } from "./board-options.js";

interface FlashFlags extends FlashOptions {
  readonly target: string;
  readonly check: boolean;
  readonly stripErrorTexts?: boolean;
}

const IMAGE_EXTENSIONS = [".elf", ".hex", ".bin", ".uf2"];

function isSignedImage(file: string): boolean {
  try {
    describeImage(readFileSync(file));
    return true;
  } catch {
    return false;
  }
}

/** `solder build` writes every format side by side, so any one of them leads to the others. */
function builtImage(file: string, targetName: string): Image {
  if (!existsSync(file)) throw new BuildError("BAD_ENTRY", `${JSON.stringify(file)} does not exist.`);
  const given = extname(file);
  if (isSignedImage(file)) {
    const problem = `${JSON.stringify(file)} is a signed update, and would be written over the bootloader.`;
    throw new BuildError("BAD_ENTRY", `${problem} Program the factory image, which is firmware.hex.`);
  }
  return {
    target: requireChip(findTarget(targetName, dirname(resolve(file)))),
    fileAs(extension) {
      const path = given.toLowerCase() === extension ? file : file.slice(0, -given.length) + extension;
      if (existsSync(path)) return path;
      throw new BuildError("BAD_ENTRY", `programming it in this way takes ${path}, which does not exist.`);
    },
  };
}

async function flashCommand(file: string, flags: FlashFlags): Promise<void> {
  const isImage = IMAGE_EXTENSIONS.includes(extname(file).toLowerCase());
  const options = {
    entry: file,
    target: flags.target,
    check: flags.check,
    stripErrorTexts: flags.stripErrorTexts,
  };
  const image = isImage
    ? builtImage(file, flags.target)
    : imageOf(await withProgress((onStep) => build({ ...options, onStep })));
  const way = await flash(image, flags);
  process.stdout.write(`Programmed ${image.target.name} through ${way}\n`);
}

export function addFlashCommand(program: Command): void {
  const command = program
    .command("flash")
    .description("build the app, and program it into a board through its USB drive or a probe")
    .argument("<file>", "the app's main file, or an image that is built already")
    .requiredOption("-t, --target <name>", 'the board, as "solder targets" lists it')
    .addOption(stripErrorTextsOption())
    .addOption(noCheckOption());
  withFlashOptions(command).addOption(recoverOption()).action(flashCommand);
}
