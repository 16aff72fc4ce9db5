import { appendElement, min } from "solder:intrinsics";
import { type Inspection, inspectValue } from "./inspect.js";
import { counted } from "./primitives.js";

export const MAX_ITEMS = 100;

/**
 * The parts of one object's text: `base name(size) [tag] { items, properties }`. The inspector fills in what
 * every object has, and then a built-in class's `$inspect` method changes and adds what is its own.
 */
export class Layout {
  declare readonly inspection: Inspection;
  /** How many objects enclose this one. */
  declare readonly level: number;
  declare readonly indentation: number;
  /** Undefined for an object with no prototype. */
  declare name: string | undefined;
  declare tag: string;
  declare size: number | undefined;
  /** What a function or an error shows in place of its name. */
  declare base: string;
  /** Replaces the name, size and tag, and keeps the braces apart even with nothing in them. */
  declare heading: string | undefined;
  declare readonly items: string[];
  /** The own properties to show after the items. */
  declare keys: (string | symbol)[];
  /** Entries to show after those. */
  declare readonly trailers: string[];
  /** For an array or typed array, how many of its first elements are numbers. Otherwise undefined. */
  declare leadingNumbers: number | undefined;

  constructor(inspection: Inspection, level: number, indentation: number, keys: (string | symbol)[]) {
    this.inspection = inspection;
    this.level = level;
    this.indentation = indentation;
    this.name = undefined;
    this.tag = "";
    this.size = undefined;
    this.base = "";
    this.heading = undefined;
    this.items = [];
    this.keys = keys;
    this.trailers = [];
    this.leadingNumbers = undefined;
  }

  /** Then only the name is shown. */
  get isTooDeep(): boolean {
    return this.level > this.inspection.depth;
  }

  get isFull(): boolean {
    return this.items.length >= (this.isTooDeep ? 1 : MAX_ITEMS);
  }

  /** The text of a value inside this object. */
  show(value: unknown): string {
    if (this.isTooDeep) return "";
    return inspectValue(this.inspection, value, (this.level + 1) & 0xff, min(this.indentation + 2, 0xff));
  }

  add(item: string): void {
    appendElement(this.items, item);
  }

  addRemainder(count: number): void {
    if (count > 0) this.add(`... ${counted(count, "more item")}`);
  }
}
