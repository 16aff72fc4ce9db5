// An image does not record its geometry. So a command is tried under each one that the store opens with, and its
// outcome counts only if they all agree.

import { isDeepStrictEqual } from "node:util";
import { BlockDeviceError, type Geometry, HeapBlockDevice } from "@solder-os/blockdevice";
import { KVStoreError } from "@solder-os/kvstore-port";
import { isFilledWith } from "../bytes.js";
import { RESERVED_SPACE } from "../tdb/area.js";
import { roundUp } from "../tdb/medium.js";
import type { StoreReport } from "../tdb/report.js";
import { TDBStore } from "../tdb/tdb-store.js";
import { PROGRAM_SIZES, SMALLEST_SECTOR } from "./heads.js";
import { type Image, MAX_IMAGE_SIZE } from "./image.js";
import { InputError } from "./input-error.js";
import { isMapOfImage, type Place } from "./locate.js";
import type { Given } from "./options.js";
import { formatAddress } from "./output.js";

export interface Candidate extends Geometry {
  readonly programSize: number;
  /** All candidates share them, so a change needs a copy. */
  readonly bytes: Uint8Array;
  readonly report: StoreReport;
}

const SECTOR_SIZES = Array.from({ length: 12 }, (_, power) => SMALLEST_SECTOR * 2 ** power);

/** The store's own sectors, out of a list that may cover the whole image. */
export function sectorsAt(
  image: Image,
  sectors: number | number[],
  address: number,
  size: number,
): number | number[] {
  if (typeof sectors === "number") {
    if (size % sectors === 0 && (address % sectors === 0 || address === image.start)) return sectors;
    throw new InputError(
      `${size} bytes at ${formatAddress(address)} are not whole sectors of ${sectors} bytes`,
    );
  }
  if (!isMapOfImage(image, sectors)) return sectors;
  const boundaries = [image.start];
  for (const sector of sectors) boundaries.push(boundaries[boundaries.length - 1] + sector);
  const [first, last] = [boundaries.indexOf(address), boundaries.indexOf(address + size)];
  if (first >= 0 && last >= 0) return sectors.slice(first, last);
  throw new InputError(`${size} bytes at ${formatAddress(address)} are not whole sectors of --erase-size`);
}

function eraseSizes(image: Image, place: Place, given: Given): (number | number[])[] {
  if (place.extent === "area") {
    if (typeof given.eraseSize === "number") return [given.eraseSize];
    return SECTOR_SIZES.filter((size) => place.address % size === 0 || place.address === image.start);
  }
  if (given.eraseSize !== undefined) return [sectorsAt(image, given.eraseSize, place.address, place.size)];
  const sizes = SECTOR_SIZES.filter((size) => place.size % size === 0 && size * 2 <= place.size);
  if (sizes.length > 0) return sizes;
  if (place.head === undefined) throw new InputError("the image holds no store");
  throw new InputError(
    `${place.size} bytes are not whole sectors of a usual size: pass --erase-size and --size`,
  );
}

/** A lone area is read as the first of a store whose second is blank. */
function bytesOf(image: Image, place: Place, largestSector: number, erasedValue: number): Uint8Array {
  if (place.size > MAX_IMAGE_SIZE) throw new InputError("the store would be larger than 1 GiB: pass --size");
  const bytes = image.read(place.address, place.size, erasedValue);
  if (place.extent !== "area") return bytes;
  const whole = new Uint8Array(2 * roundUp(place.size, largestSector)).fill(erasedValue);
  whole.set(bytes);
  return whole;
}

function tryAll(image: Image, place: Place, given: Given, erasedValue: number): Candidate[] {
  const sizes = eraseSizes(image, place, given);
  const largest = sizes.at(-1) ?? SMALLEST_SECTOR;
  const bytes = bytesOf(image, place, typeof largest === "number" ? largest : 1, erasedValue);
  const programSizes = given.programSize ? [given.programSize] : (place.head?.programSizes ?? PROGRAM_SIZES);
  const candidates: Candidate[] = [];
  let refusal: Error = new InputError("no usual size of sector fits the store: pass --erase-size");
  for (const eraseSize of sizes) {
    for (const programSize of programSizes) {
      const geometry = { bytes, eraseSize, programSize, erasedValue };
      try {
        const store = new TDBStore(new HeapBlockDevice(geometry), { readOnly: true, salvage: true });
        candidates.push({ ...geometry, report: store.check() });
      } catch (error) {
        if (!(error instanceof KVStoreError || error instanceof BlockDeviceError)) throw error;
        const isTelling = error instanceof KVStoreError && error.code !== "INVALID_SIZE";
        if (isTelling || !(refusal instanceof KVStoreError)) refusal = error;
      }
    }
  }
  if (candidates.length === 0) throw refusal;
  return candidates;
}

function endsClean(candidates: readonly Candidate[]): boolean {
  return candidates.some(({ report }) => !report.tornTail && report.damage.length === 0);
}

/** Every geometry that the store opens with. There is at least one. */
export function findCandidates(image: Image, place: Place, given: Given): Candidate[] {
  if (given.erasedValue !== undefined || place.head === undefined) {
    return tryAll(image, place, given, given.erasedValue ?? 0xff);
  }
  // Some flash erases to 0, which shows before the master record or else after the log.
  const reserved = image.read(place.head.address, RESERVED_SPACE);
  if (isFilledWith(reserved, 0)) return tryAll(image, place, given, 0);
  const usual = tryAll(image, place, given, 0xff);
  if (isFilledWith(reserved, 0xff) || endsClean(usual)) return usual;
  const { bytes, report } = usual[0];
  const logEnd = (place.extent === "area" ? 0 : report.activeArea * report.areaSize) + report.usedBytes;
  const erasesToZero = isFilledWith(bytes.subarray(logEnd, logEnd + RESERVED_SPACE), 0);
  if (!erasesToZero) return usual;
  throw new InputError(
    "the log is followed by zeros: pass --erased-value 0, or 0xff if the flash erases to that",
  );
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}

function askFor(candidates: readonly Candidate[]): InputError {
  const programSizes = distinct(candidates.map(({ programSize }) => programSize));
  const wanted: string[] = [];
  if (distinct(candidates.map(({ eraseSize }) => eraseSize)).length > 1) wanted.push("--erase-size");
  if (programSizes.length > 1) wanted.push(`--program-size (one of ${programSizes.join(", ")})`);
  return new InputError(
    `the outcome depends on a geometry that the image does not show: pass ${wanted.join(" and ")}`,
  );
}

/** Returns or throws what the action does, provided that it does the same for each candidate. */
export function agreed<Outcome>(
  candidates: readonly Candidate[],
  action: (candidate: Candidate) => Outcome,
): Outcome {
  const attempt = (candidate: Candidate): Outcome | KVStoreError | InputError => {
    try {
      return action(candidate);
    } catch (error) {
      if (error instanceof KVStoreError || error instanceof InputError) return error;
      throw error;
    }
  };
  const comparable = (outcome: unknown): unknown =>
    outcome instanceof KVStoreError ? outcome.code : outcome;
  const first = attempt(candidates[0]);
  for (const candidate of candidates.slice(1)) {
    if (!isDeepStrictEqual(comparable(attempt(candidate)), comparable(first))) throw askFor(candidates);
  }
  if (first instanceof Error) throw first;
  return first;
}
