import { isArray, isIndexed, isObject } from "solder:intrinsics";
import { checkPresent } from "../checks.js";
import { toObject } from "../wrappers.js";
import { arrayLikeLength } from "./create.js";
import type { List } from "./elements.js";

/**
 * Through `call`, a method of arrays may get anything that has a length. A view lets it treat that as an array:
 * the compiler turns each intrinsic for elements into the view's method of the same name.
 */
export class ListView {
  declare readonly $source: unknown[];
  declare $length: number;

  constructor(source: unknown[], length: number) {
    this.$source = source;
    this.$length = length;
  }

  get length(): number {
    return this.$length;
  }

  $hasElement(index: number): boolean {
    const source: unknown = this.$source;
    return isObject(source) ? index in source : typeof source === "string";
  }

  $elementAt(index: number): unknown {
    return this.$source[index];
  }

  $setElement(index: number, value: unknown): void {
    this.$source[index] = value;
  }

  $deleteElement(index: number): void {
    delete this.$source[index];
  }

  $appendElement(value: unknown): void {
    const index = this.$length;
    this.$source[index] = value;
    this.$length = (index + 1) | 0;
  }

  $lengthenArray(length: number): void {
    this.$length = length;
  }

  $shortenArray(length: number): void {
    for (let index = this.$length - 1; index >= length; index--) delete this.$source[index];
    this.$length = length;
  }
}

/** An iterator asks for the length at each step. */
class LiveView extends ListView {
  override get length(): number {
    return arrayLikeLength(this.$source);
  }
}

/** A string is read as it is, which spares a wrapper with a property for each character. */
function viewOf(value: unknown): never {
  const source = (typeof value === "string" ? value : toObject(value)) as unknown[];
  return new ListView(source, arrayLikeLength(source)) as never;
}

/** For a method that only reads. */
export function thisList(value: unknown): List {
  return isIndexed(value) ? value : viewOf(value);
}

export function listToIterate(value: unknown): List {
  if (isIndexed(value)) return value;
  return new LiveView(checkPresent(value) as unknown[], 0) as never;
}

/** For a method that changes its receiver. If that changes a view's length, it must end with `storeLength`. */
export function thisArray(value: unknown): unknown[] {
  return isArray(value) ? value : viewOf(value);
}

/** What callbacks get as the array. */
export function ownerOf(list: List & { $source?: unknown }): unknown {
  const source = list.$source;
  if (source === undefined) return list;
  return typeof source === "string" ? toObject(source) : source;
}

export function storeLength(view: unknown): void {
  (view as ListView).$source.length = (view as ListView).$length;
}
