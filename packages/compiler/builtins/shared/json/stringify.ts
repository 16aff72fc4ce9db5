import {
  appendElement,
  callWith,
  isArray,
  isObject,
  min,
  shortenArray,
  sliceString,
} from "solder:intrinsics";
import { numberText, toInteger, toText } from "../../specialized/conversions.js";
import { isFiniteNumber } from "../../specialized/number.js";
import { enumerableKeys, hasOwnKey, readOwn } from "../../specialized/properties.js";
import { primitiveIn } from "../../specialized/wrappers.js";
import { raiseTypeError } from "../raise.js";
import { spaces } from "../text/repeat.js";
import { TextBuilder } from "../text/text-builder.js";
import { quoteJson } from "./quote.js";

export const CYCLE_MESSAGE = "Converting circular structure to JSON";
const MAX_GAP = 10;

function gapOf(given: unknown): string {
  const space = primitiveIn(given);
  if (typeof space === "number") return spaces(min(toInteger(space), MAX_GAP));
  return typeof space === "string" ? sliceString(space, 0, min(space.length, MAX_GAP)) : "";
}

function chosenKeys(names: unknown[]): string[] {
  const keys: string[] = [];
  for (const given of names) {
    const name = primitiveIn(given);
    if (typeof name !== "string" && typeof name !== "number") continue;
    const key = toText(name);
    if (!keys.includes(key)) appendElement(keys, key);
  }
  return keys;
}

function isOmitted(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

class Writer {
  declare readonly output: TextBuilder;
  declare readonly replacer: unknown;
  declare readonly chosen: string[] | undefined;
  declare readonly gap: string;
  /** The arrays and objects that are being written, outermost first. */
  declare readonly path: object[];

  constructor(replacer: unknown, chosen: string[] | undefined, gap: string) {
    this.output = new TextBuilder();
    this.replacer = replacer;
    this.chosen = chosen;
    this.gap = gap;
    this.path = [];
  }

  /** Applies `toJSON` and the replacer. */
  prepare(holder: object | undefined, key: string | number, original: unknown): unknown {
    let value = original;
    if (isObject(value)) {
      const toJson = (value as { toJSON?: unknown }).toJSON;
      if (typeof toJson === "function") value = callWith(toJson, value, toText(key));
    }
    const replacer = this.replacer;
    if (typeof replacer !== "function") return primitiveIn(value);
    return primitiveIn(callWith(replacer, holder ?? { "": original }, toText(key), value));
  }

  write(value: unknown): void {
    const { output, path } = this;
    if (typeof value === "string") {
      output.add(quoteJson(value));
    } else if (typeof value === "number") {
      output.add(isFiniteNumber(value) ? numberText(value) : "null");
    } else if (typeof value === "boolean") {
      output.add(value ? "true" : "false");
    } else if (typeof value === "bigint") {
      raiseTypeError("Do not know how to serialize a BigInt");
    } else if (!isObject(value) || typeof value === "function") {
      output.add("null");
    } else {
      if (path.includes(value)) raiseTypeError(CYCLE_MESSAGE);
      appendElement(path, value);
      output.add(isArray(value) ? "[" : "{");
      const hasMembers = isArray(value) ? this.writeElements(value) : this.writeProperties(value);
      shortenArray(path, path.length - 1);
      if (hasMembers) this.breakLine();
      output.add(isArray(value) ? "]" : "}");
    }
  }

  writeElements(array: unknown[]): boolean {
    const length = array.length;
    for (let index = 0; index < length; index++) {
      if (index > 0) this.output.add(",");
      this.breakLine();
      this.write(this.prepare(array, index, array[index]));
    }
    return length > 0;
  }

  writeProperties(object: object): boolean {
    let hasMembers = false;
    for (const key of this.chosen ?? enumerableKeys(object)) {
      const value = this.prepare(object, key, this.read(object, key));
      if (isOmitted(value)) continue;
      if (hasMembers) this.output.add(",");
      this.breakLine();
      this.output.add(quoteJson(key));
      this.output.add(this.gap === "" ? ":" : ": ");
      this.write(value);
      hasMembers = true;
    }
    return hasMembers;
  }

  read(object: object, key: string): unknown {
    // A chosen key may name an inherited property.
    if (this.chosen !== undefined) return (object as Record<string, unknown>)[key];
    return hasOwnKey(object, key) ? readOwn(object, key) : undefined;
  }

  breakLine(): void {
    if (this.gap === "") return;
    this.output.add("\n");
    for (let level = 0; level < this.path.length; level++) this.output.add(this.gap);
  }
}

export function stringifyJson(original: unknown, replacer: unknown, space: unknown): string | undefined {
  const writer = new Writer(replacer, isArray(replacer) ? chosenKeys(replacer) : undefined, gapOf(space));
  const value = writer.prepare(undefined, "", original);
  if (isOmitted(value)) return undefined;
  writer.write(value);
  return writer.output.finish();
}
