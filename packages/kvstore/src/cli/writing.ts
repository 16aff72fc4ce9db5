// The commands that change the image. Each works on a copy in memory, and then replaces the file in one step.

import fs from "node:fs";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import { isFilledWith } from "../bytes.js";
import { lockFile } from "../node/lock.js";
import { replaceFile, syncName } from "../node/replace-file.js";
import { TDBStore } from "../tdb/tdb-store.js";
import { agreed, findCandidates, sectorsAt } from "./candidates.js";
import { emptyImage, type Image, MAX_IMAGE_SIZE, parseImage, requireFile } from "./image.js";
import { InputError } from "./input-error.js";
import type { Block } from "./intel-hex.js";
import { isFirstArea, locate, type Place } from "./locate.js";
import { type Given, totalOf } from "./options.js";
import { holdsOtherData } from "./other-data.js";
import { describeDamage, formatAddress } from "./output.js";
import { damageIn, warnOfStranded } from "./reading.js";

/** A binary file is filled up to a new store, unless its address looks like one of the bus. */
const LARGEST_PADDING = 64 * 1024 ** 2;

/** The lock keeps out a second command, and a program that has the file open as its store. */
function rewrite(path: string, edit: (image: Image) => Block | undefined): void {
  requireFile(path);
  const realPath = fs.realpathSync(path);
  const lock = fs.statSync(realPath).size === 0 ? undefined : lockFile(realPath, 1, false);
  try {
    const content = new Uint8Array(lock?.size ?? 0);
    if (lock !== undefined && lock.read(0, content) < 0) throw new InputError(`"${path}" cannot be read`);
    const image = content.length === 0 ? emptyImage(path) : parseImage(content, path);
    const block = edit(image);
    if (block === undefined) return;
    replaceFile(realPath, image.fileWith(block), lock);
    syncName(realPath);
  } finally {
    lock?.close();
  }
}

function unknownSize({ address, head }: Place): InputError {
  const needed = head === undefined || isFirstArea(head) ? "--size" : "--address and --size";
  return new InputError(
    `the image does not show how large the store at ${formatAddress(address)} is: pass ${needed}`,
  );
}

export function change(path: string, given: Given, action: (store: TDBStore) => void): void {
  rewrite(path, (image) => {
    const place = locate(image, given);
    if (place.extent === "area" || place.extent === "cut short") throw unknownSize(place);
    const candidates = findCandidates(image, place, given);
    const [damage] = damageIn(place, candidates);
    if (damage !== undefined)
      throw new InputError(`${describeDamage(damage)}, so the image is left as it is`);
    if (place.extent === "image" && holdsOtherData(candidates[0])) throw unknownSize(place);
    warnOfStranded(place, candidates);
    const bytes = agreed(candidates, (candidate) => {
      const device = new HeapBlockDevice({ ...candidate, bytes: candidate.bytes.slice() });
      action(new TDBStore(device));
      return device.bytes;
    });
    return Buffer.compare(bytes, candidates[0].bytes) === 0 ? undefined : { address: place.address, bytes };
  });
}

function newStore(image: Image, given: Given, mayOverwrite: boolean): Block {
  const { address = image.start, eraseSize, programSize, erasedValue = 0xff } = given;
  const size = given.size ?? (typeof eraseSize === "object" ? totalOf(eraseSize) : undefined);
  if (size === undefined || eraseSize === undefined || programSize === undefined) {
    throw new InputError("create needs --size, --erase-size and --program-size");
  }
  if (address + size > (image.isHex ? 0xffff_ffff : MAX_IMAGE_SIZE)) {
    throw new InputError(
      `the store would end at ${formatAddress(address + size)}, past what the file can hold`,
    );
  }
  if (!image.isHex && address > Math.max(image.end, LARGEST_PADDING)) {
    throw new InputError(
      `in a binary file an address is an offset, and ${formatAddress(address)} is far past its end`,
    );
  }
  if (!mayOverwrite && !isFilledWith(image.read(address, size, erasedValue), erasedValue)) {
    throw new InputError(
      `the ${size} bytes at ${formatAddress(address)} are not blank: pass --force to overwrite them`,
    );
  }
  const sectors = sectorsAt(image, eraseSize, address, size);
  const device = new HeapBlockDevice({ size, eraseSize: sectors, programSize, erasedValue });
  new TDBStore(device).close();
  return { address, bytes: device.bytes };
}

/** Makes a new image, or adds an empty store to one that exists. */
export function create(path: string, given: Given, mayOverwrite: boolean): void {
  if (fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined) {
    rewrite(path, (image) => newStore(image, given, mayOverwrite));
    return;
  }
  const image = emptyImage(path);
  replaceFile(path, image.fileWith(newStore(image, given, false)), undefined);
  syncName(path);
}
