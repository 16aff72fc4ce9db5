// Makes the other images of an ELF file.

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { inScratchFolder } from "../scratch-folder.js";
import { runArmTool } from "../tools.js";
import { isRelocated, type Layout, needsBootloader } from "./layout.js";
import { bootloaderSection } from "./linker-script.js";
import { endOf, flatten, type Segment, within } from "./segment.js";
import { encodeUf2 } from "./uf2.js";

export const ELF_FILE = "firmware.elf";
export const IMAGE_FILES = [ELF_FILE, "firmware.hex", "firmware.bin", "firmware.uf2"];
export const FLASH_FILE = "firmware.flash.bin";

type Files = ReadonlyMap<string, Uint8Array>;

async function readApp(folder: string): Promise<Buffer> {
  await runArmTool("objcopy", ["-O", "binary", "-R", ".bootloader*", ELF_FILE, "app.bin"], folder);
  return readFile(join(folder, "app.bin"));
}

/** Of the folder's ELF file, by name, and with that file itself. */
export async function readImages(layout: Layout, folder: string): Promise<Map<string, Uint8Array>> {
  const { target, flash, bootloader } = layout;
  await runArmTool("objcopy", ["-O", "ihex", ELF_FILE, "firmware.hex"], folder);
  const app = { address: target.flash.origin, bytes: await readApp(folder) };
  const segments = [app, ...within(bootloader, flash.origin, endOf(flash))].sort(
    (a, b) => a.address - b.address,
  );
  const raw = flatten(segments, segments[0].address, endOf(segments[segments.length - 1]));
  const files = new Map<string, Uint8Array>();
  for (const name of [ELF_FILE, "firmware.hex"]) files.set(name, await readFile(join(folder, name)));
  files.set("firmware.bin", raw).set("firmware.uf2", encodeUf2(segments, target.uf2Family));
  if (target.emulator && isRelocated(layout) && !needsBootloader(layout))
    files.set(FLASH_FILE, flatten([{ address: 0, bytes: raw }], 0, flash.size));
  return files;
}

function withElf<Result>(files: Files, work: (folder: string) => Promise<Result>): Promise<Result> {
  return inScratchFolder(async (folder) => {
    await writeFile(join(folder, ELF_FILE), files.get(ELF_FILE) ?? "");
    return work(folder);
  });
}

/** The app's own bytes, without a bootloader's. */
export function appIn(files: Files): Promise<Buffer> {
  return withElf(files, readApp);
}

/** The same files, with other bytes in the places that the layout keeps beside the app. */
export function withSegments(
  files: Files,
  layout: Layout,
  segments: Segment[],
): Promise<Map<string, Uint8Array>> {
  return withElf(files, async (folder) => {
    const changes: string[] = [];
    for (const [index, { bytes }] of segments.entries()) {
      await writeFile(join(folder, `${index}.bin`), bytes);
      changes.push(`--update-section=${bootloaderSection(index)}=${index}.bin`);
    }
    await runArmTool("objcopy", [...changes, ELF_FILE], folder);
    return new Map([...files, ...(await readImages({ ...layout, bootloader: segments }, folder))]);
  });
}
