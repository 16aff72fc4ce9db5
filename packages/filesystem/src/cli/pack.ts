import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { type FatFormatOptions, formatFat, MAX_ROOT_SLOTS } from "../fat/format.js";
import { mountFat } from "../fat/mount.js";
import { UNITS_PER_SLOT } from "../fat/slots.js";
import { Files } from "../files.js";
import { type LittlefsOptions, mountLittlefs } from "../littlefs/mount.js";
import { decodeName } from "../littlefs/names.js";
import { formatLittlefs, type LittlefsFormatOptions } from "../littlefs/superblock.js";
import { hostPath } from "./host-path.js";
import { ImageFile } from "./image-file.js";
import { InputError } from "./output.js";

export interface PackOptions extends LittlefsOptions, LittlefsFormatOptions, FatFormatOptions {
  readonly format: "littlefs" | "fat";
  readonly size: number;
  readonly programSize: number;
}

interface Source {
  readonly path: string;
  readonly stats: fs.Stats;
}

/** Sorted, so that the same folder gives the same image. An earlier image in the folder is left out. */
function collect(folder: string, image: string, directory = "", sources: Source[] = []): Source[] {
  for (const name of fs.readdirSync(hostPath(folder, directory), "buffer").sort(Buffer.compare)) {
    const path = `${directory}/${decodeName(name)}`;
    if (resolve(folder + path) === image) continue;
    const stats = fs.lstatSync(hostPath(folder, path));
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new InputError(`${folder}${path} is a link or a special file, which an image cannot hold`);
    }
    sources.push({ path, stats });
    if (stats.isDirectory()) collect(folder, image, path, sources);
  }
  return sources;
}

/** The root of FAT12 and FAT16 cannot grow later. */
function rootSlotsFor(sources: Source[]): number {
  const inRoot = sources.filter(({ path }) => path.lastIndexOf("/") === 0);
  const slots = inRoot.reduce((sum, { path }) => sum + 1 + Math.ceil(path.length / UNITS_PER_SLOT), 0);
  return Math.min(slots, MAX_ROOT_SLOTS);
}

function copyIn(from: Buffer, files: Files, path: string, buffer: Uint8Array): void {
  const source = fs.openSync(from, "r");
  try {
    const target = files.openSync(path, "wx");
    for (let count = fs.readSync(source, buffer); count > 0; count = fs.readSync(source, buffer)) {
      files.writeSync(target, buffer, 0, count);
    }
    files.closeSync(target);
  } finally {
    fs.closeSync(source);
  }
}

function fill(file: number, folder: string, sources: Source[], options: PackOptions): void {
  const isFat = options.format === "fat";
  const device = new ImageFile(file, { ...options, erasedValue: isFat ? undefined : 0xff });
  let modified = new Date(0);
  fs.ftruncateSync(file, options.size);
  device.erase(0, options.size);
  if (isFat) formatFat(device, { ...options, rootSlots: rootSlotsFor(sources) });
  else formatLittlefs(device, options);
  const files = new Files(isFat ? mountFat(device, { now: () => modified }) : mountLittlefs(device, options));
  const buffer = new Uint8Array(65_536);
  for (const { path, stats } of sources) {
    if (files.existsSync(path)) {
      throw new InputError(
        `FAT takes ${folder}${path} for "${files.statSync(path).name}", which is there too`,
      );
    }
    modified = stats.mtime;
    if (stats.isDirectory()) files.mkdirSync(path);
    else copyIn(hostPath(folder, path), files, path, buffer);
  }
  files.close();
}

/** The image appears whole, or not at all. */
export function pack(folder: string, image: string, options: PackOptions): number {
  const existing = fs.statSync(image, { throwIfNoEntry: false });
  if (existing?.isFile() === false) throw new InputError(`${image} is there, and is not a file`);
  const target = existing === undefined ? resolve(image) : fs.realpathSync(image);
  if (!fs.existsSync(dirname(target))) throw new InputError(`the folder ${dirname(image)} is not there`);
  const sources = collect(fs.realpathSync(folder), target);
  const draft = `${target}.${process.pid}.part`;
  const file = fs.openSync(draft, "wx+");
  try {
    try {
      fill(file, folder, sources, options);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return 0;
}
