// Finds the store in an image. A first area always has an odd version, and a second area an even one.

import { areConsecutive } from "../tdb/master.js";
import { couldStartArea, findHeads, type Head, SMALLEST_SECTOR } from "./heads.js";
import { endOf, type Image } from "./image.js";
import { InputError } from "./input-error.js";
import { type Given, totalOf } from "./options.js";
import { formatAddress } from "./output.js";

export interface Place {
  readonly address: number;
  readonly size: number;
  /**
   * What the size rests on. "known": the options, or the distance between the areas. "image": the file starts with
   * the only area that was found. "cut short": the file ends too soon. "area": it is just a bound on one area.
   */
  readonly extent: "known" | "image" | "cut short" | "area";
  /** Undefined if no master record was found. */
  readonly head: Head | undefined;
}

interface Found {
  readonly head: Head;
  readonly second: Head | undefined;
}

/** How far a lone area is taken to reach across the gaps of an Intel HEX file. */
const GAP_REACH = 4 * 1024 ** 2;
const MOST_STORES_NAMED = 8;

export function isFirstArea(head: Head): boolean {
  return head.version % 2 === 1;
}

function pairUp(heads: readonly Head[]): Found[] {
  const stores: Found[] = [];
  let end = 0;
  for (const [index, head] of heads.entries()) {
    if (head.address < end) continue;
    const next: Head | undefined = heads[index + 1];
    const isPair = next !== undefined && isFirstArea(head) && areConsecutive(head.version, next.version);
    stores.push({ head, second: isPair ? next : undefined });
    if (isPair) end = 2 * next.address - head.address;
  }
  return stores;
}

/** Whether a list of sectors covers the whole image, and so need not be the store's alone. */
export function isMapOfImage(image: Image, sectors: readonly number[]): boolean {
  return totalOf(sectors) === image.end - image.start;
}

export function givenSize(image: Image, { size, eraseSize }: Given): number | undefined {
  return (
    size ??
    (typeof eraseSize === "object" && !isMapOfImage(image, eraseSize) ? totalOf(eraseSize) : undefined)
  );
}

/** Whether a file is just this store. An Intel HEX file may leave out what is blank, so it has to show more. */
function fillsImage(image: Image, head: Head, given: Given): boolean {
  const size = image.end - image.start;
  const offset = head.address - image.start;
  if (image.blocks.length > 1) return false;
  if (!isFirstArea(head))
    return offset >= size / 3 && offset <= (size * 2) / 3 && couldStartArea(image, image.start);
  if (offset !== 0 || !image.isHex) return offset === 0;
  const sector = typeof given.eraseSize === "number" ? given.eraseSize : SMALLEST_SECTOR;
  return (
    size % sector === 0 && size >= 2 * sector && couldStartArea(image, image.start + Math.floor(size / 2))
  );
}

function placeOf(image: Image, { head, second }: Found, given: Given, limit: number): Place {
  const size = givenSize(image, given);
  if (size !== undefined) {
    const isAll = size === image.end - image.start;
    const inferred = isFirstArea(head) ? head.address : head.address - Math.floor(size / 2);
    const address = given.address ?? (isAll ? image.start : inferred);
    if (given.address !== undefined || isAll || (address >= 0 && couldStartArea(image, address))) {
      return { address, size, extent: "known", head };
    }
  } else if (second !== undefined) {
    const { address } = head;
    const pairSize = 2 * (second.address - address);
    if (image.isHex || address + pairSize <= image.end)
      return { address, size: pairSize, extent: "known", head };
    return { address, size: image.end - address, extent: "cut short", head };
  } else if (
    limit === image.end &&
    (given.address ?? image.start) === image.start &&
    fillsImage(image, head, given)
  ) {
    return {
      address: image.start,
      size: image.end - image.start,
      extent: isFirstArea(head) ? "image" : "known",
      head,
    };
  }
  const blockEnd = endOf(image.blocks.find((block) => endOf(block) > head.address) ?? image.blocks[0]);
  const end = Math.min(limit, Math.max(blockEnd, head.address + GAP_REACH));
  return { address: head.address, size: end - head.address, extent: "area", head };
}

function placeWithoutHead(image: Image, given: Given): Place {
  const address = given.address ?? image.start;
  const size = givenSize(image, given);
  if (size === undefined && (image.blocks.length > 1 || address >= image.end)) {
    const place = given.address === undefined ? "" : ` at ${formatAddress(address)}`;
    throw new InputError(`the image holds no store${place}${describeExtent(image)}`);
  }
  return { address, size: size ?? image.end - address, extent: "known", head: undefined };
}

function describeExtent(image: Image): string {
  if (image.end === 0) return ": it is empty";
  const range = `: it reaches from ${formatAddress(image.start)} to ${formatAddress(image.end)}`;
  return image.isHex ? range : `${range}, since in a binary file an address is an offset`;
}

function choose(image: Image, given: Given): Place {
  const start = given.address ?? 0;
  const end = given.address === undefined ? Infinity : start + (givenSize(image, given) ?? Infinity);
  const stores = pairUp(findHeads(image, given).filter(({ address }) => address >= start && address < end));
  if (stores.length === 0) return placeWithoutHead(image, given);

  const [first] = stores;
  const isAll = givenSize(image, given) === image.end - image.start;
  if (given.address === undefined && stores.length > 1 && !isAll) {
    const addresses = stores.slice(0, MOST_STORES_NAMED).map(({ head }) => formatAddress(head.address));
    throw new InputError(`the image holds ${stores.length} stores: pass --address ${addresses.join(" or ")}`);
  }
  if (given.address !== undefined && isFirstArea(first.head) && first.head.address !== given.address) {
    const [wanted, found] = [given.address, first.head.address].map(formatAddress);
    throw new InputError(`no store starts at ${wanted}, but one does at ${found}`);
  }
  return placeOf(image, first, given, stores[1]?.head.address ?? image.end);
}

export function locate(image: Image, given: Given): Place {
  const place = choose(image, given);
  const end = place.address + place.size;
  if (end > (image.isHex ? 0xffff_ffff : image.end)) {
    throw new InputError(
      `the store would end at ${formatAddress(end)}, outside the image${describeExtent(image)}`,
    );
  }
  return place;
}
