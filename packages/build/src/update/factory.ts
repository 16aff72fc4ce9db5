// Builds the bootloader and the app, and makes a factory image and a signed update of them.

import { signImage } from "@solder-os/update/node";
import type { Plugin } from "esbuild";
import { appIn, withSegments } from "../firmware/images.js";
import type { Layout } from "../firmware/layout.js";
import type { MadeFirmware, Program } from "../firmware/make.js";
import { endOf, flatten } from "../firmware/segment.js";
import { stackWarning } from "../firmware/stack-use.js";
import { bootloaderLayout, PROOF_BYTES } from "./layouts.js";
import { bootloaderModule } from "./modules.js";
import { isSigned, type Update } from "./section.js";
import { appTooLarge, bootloaderTooLarge, ifTooLarge } from "./too-large.js";

export const UPDATE_FILE = "update.bin";
const BOOTLOADER_FILES = ["bootloader.elf", "bootloader.hex"];
export const UPDATE_FILES = [UPDATE_FILE, ...BOOTLOADER_FILES];

type Make = (program: Program, layout: Layout) => Promise<MadeFirmware>;

export interface UpdatableFirmware extends MadeFirmware {
  readonly layout: Layout;
  readonly update: Update;
  readonly bootloaderBytes: number;
}

function fileOf({ files }: MadeFirmware, name: string): Uint8Array {
  const bytes = files.get(name);
  if (bytes === undefined) throw new Error(`the build has made no ${name}`);
  return bytes;
}

function makeBootloader(make: Make, app: Program, layout: Layout, plugins: Plugin[]): Promise<MadeFirmware> {
  const { entry, optionValues } = app;
  const program = { entry: bootloaderModule(entry), startup: [layout.target.module], plugins, optionValues };
  // It prints no error's text, and its time goes to the flash and to C.
  const optimizations = { speculation: false, fastPaths: false };
  return make({ ...program, stripErrorTexts: true, optimizations }, layout);
}

/** The signature is added after the cache has been written, which so never sees the key, the version or the counter. */
async function sign(app: MadeFirmware, layout: Layout, update: Update): Promise<Map<string, Uint8Array>> {
  const program = await appIn(app.files);
  const image = signImage(program, update.signing);
  const [bootloader, header] = layout.bootloader;
  const proof = { address: 0, bytes: image.subarray(header.bytes.length + program.length) };
  const files = await withSegments(app.files, layout, [
    bootloader,
    { address: header.address, bytes: image.subarray(0, header.bytes.length) },
    { address: endOf(header) + program.length, bytes: flatten([proof], 0, PROOF_BYTES) },
  ]);
  return files.set(UPDATE_FILE, image);
}

/** With a public key, the images hold the app alone, to be signed elsewhere. */
export async function makeUpdatable(
  make: Make,
  program: Program,
  appAlone: Layout,
  update: Update,
  bootloaderPlugins: Plugin[],
): Promise<UpdatableFirmware> {
  const { areas, signing } = update;
  const boot = await makeBootloader(
    make,
    program,
    bootloaderLayout(appAlone, update),
    bootloaderPlugins,
  ).catch(ifTooLarge((excess) => bootloaderTooLarge(update, excess)));
  const start = areas.bootloader.origin;
  // A blank journal is part of it, so that programming a used chip makes that forget its updates.
  const bootloader = flatten(
    [{ address: start, bytes: fileOf(boot, "firmware.bin") }],
    start,
    endOf(areas.journal),
  );
  const segments = [
    { address: start, bytes: bootloader },
    { address: areas.primary.origin, bytes: new Uint8Array(signing.headerSize) },
  ];
  const layout = isSigned(update)
    ? { ...appAlone, bootloader: segments, bytesAfterImage: PROOF_BYTES }
    : appAlone;
  const app = await make(program, layout).catch(
    ifTooLarge((excess) => appTooLarge(update, appAlone.target.flash.size, excess)),
  );
  const files = isSigned(update) ? await sign(app, layout, update) : new Map(app.files);
  for (const name of BOOTLOADER_FILES) files.set(name, fileOf(boot, name.replace("bootloader", "firmware")));
  const stack = stackWarning(boot.stackUse, boot.memory.stack);
  const warnings = [...app.warnings, ...(stack === undefined ? [] : [`in the bootloader, ${stack}`])];
  return { ...app, warnings, files, layout, update, bootloaderBytes: boot.memory.flash };
}
