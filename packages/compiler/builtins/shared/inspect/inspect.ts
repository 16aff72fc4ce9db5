import {
  appendElement,
  callWith,
  functionKind,
  getOwn,
  getterOf,
  hasOwn,
  isAccessor,
  isArray,
  isObject,
  prototypeOf,
  setterOf,
  shortenArray,
} from "solder:intrinsics";
import { isArguments } from "../../specialized/arguments.js";
import { restOf } from "../../specialized/arrays/syntax.js";
import { type Primitive, toText } from "../../specialized/conversions.js";
import { isModule, type Key, namedKeys, symbolKeys } from "../../specialized/properties.js";
import { unwrap } from "../../specialized/wrappers.js";
import { decimalText } from "../numbers/integer-text.js";
import { customInspectKey } from "../symbol.js";
import { describeBuffer, describeList } from "./containers.js";
import { Layout } from "./layout.js";
import { arrangeColumns, joinEntries } from "./lines.js";
import { indentLines, keyText, primitiveText, quotedText } from "./primitives.js";

export const DEFAULT_DEPTH = 2;
/** An object shares a line with its members only if the last of them nests fewer levels than this. */
const MAX_INLINE_LEVELS = 3;

/** The state of one call of `inspect`. */
export interface Inspection {
  readonly depth: number;
  readonly showsLengths: boolean;
  /** The objects that are being shown, outermost first. */
  readonly path: object[];
  /** Those that were found inside themselves. */
  readonly circular: object[];
  /** The level of the latest object whose members were shown. */
  lastLevel: number;
}

interface Inspectable {
  $inspect?(layout: Layout): void;
  [Symbol.toStringTag]?: unknown;
}

export function inspect(value: unknown, depth: number, showsLengths: boolean): string {
  return inspectValue({ depth, showsLengths, path: [], circular: [], lastLevel: 0 }, value, 0, 0);
}

export function inspectValue(
  inspection: Inspection,
  value: unknown,
  level: number,
  indentation: number,
): string {
  if (typeof value === "string") return quotedText(value, indentation);
  if (!isObject(value)) return primitiveText(value as Primitive);
  const custom = customView(value, inspection.depth - level);
  if (typeof custom === "string") return indentLines(custom, indentation);
  if (custom !== value) return inspectValue(inspection, custom, level, indentation);

  const { path, circular } = inspection;
  if (path.includes(value)) {
    if (!circular.includes(value)) appendElement(circular, value);
    return `[Circular *${decimalText(circular.indexOf(value) + 1)}]`;
  }
  const keys: Key[] = namedKeys(value);
  for (const key of symbolKeys(value)) appendElement(keys, key);
  const layout = new Layout(inspection, level, indentation, keys);
  const levelBefore = inspection.lastLevel;
  inspection.lastLevel = level;
  appendElement(path, value);
  describe(layout, value);
  for (const key of layout.keys) layout.add(`${keyText(key)}: ${propertyText(layout, value, key)}`);
  for (const trailer of layout.trailers) layout.add(trailer);
  shortenArray(path, path.length - 1);
  if (layout.items.length === 0 || layout.isTooDeep) inspection.lastLevel = levelBefore;
  return render(layout, circular.indexOf(value) + 1);
}

/** What the object's own inspect method gives, or else the object. */
function customView(object: object, depth: number): unknown {
  const key = customInspectKey;
  if (key === undefined) return object;
  const method = (object as Record<symbol, unknown>)[key];
  if (typeof method !== "function") return object;
  const options = { depth, stylize: (text: unknown): unknown => text };
  return callWith(method, object, depth, options, (inner: unknown) => inspect(inner, DEFAULT_DEPTH, false));
}

function className(object: object): string | undefined {
  for (let parent = prototypeOf(object); parent !== null; parent = prototypeOf(parent)) {
    const owner: unknown = parent.constructor;
    if (typeof owner === "function" && owner.name !== "") return toText(owner.name);
  }
  return undefined;
}

function functionText(target: { name: unknown }): string {
  const kind = functionKind(target);
  const name = toText(target.name);
  if (kind !== "class") return name === "" ? `[${kind} (anonymous)]` : `[${kind}: ${name}]`;
  const parent = prototypeOf(target);
  const heritage =
    typeof parent === "function" && parent.name !== "" ? ` extends ${toText(parent.name)}` : "";
  return `[class ${name === "" ? "(anonymous)" : name}${heritage}]`;
}

function describeWrapper(layout: Layout, value: Primitive): void {
  const isText = typeof value === "string";
  if (isText) layout.keys = restOf(layout.keys, value.length) as Key[];
  layout.base = `[${layout.name}: ${isText ? quotedText(value, 0) : primitiveText(value)}]`;
}

function describe(layout: Layout, object: object): void {
  const tag = (object as Inspectable)[Symbol.toStringTag];
  if (typeof tag === "string" && !layout.keys.includes(Symbol.toStringTag)) layout.tag = tag;
  if (typeof object === "function") {
    layout.name = layout.tag === "" ? "Function" : layout.tag;
    layout.base = functionText(object);
    return;
  }
  layout.name = className(object);
  const primitive = unwrap(object);
  if (!isObject(primitive)) describeWrapper(layout, primitive as Primitive);
  if (isModule(object)) layout.heading = "[Module: null prototype]";
  if (isArguments(object)) layout.name = "[Arguments]";
  if (isArray(object)) describeList(layout, object);
  else if (object instanceof ArrayBuffer) describeBuffer(layout, object);
  else (object as Inspectable).$inspect?.(layout);
}

function propertyText(layout: Layout, object: object, key: Key): string {
  if (!hasOwn(object, key)) return "undefined";
  if (!isAccessor(object, key) || isModule(object)) return layout.show(getOwn(object, key));
  const hasSetter = setterOf(object, key) !== undefined;
  if (getterOf(object, key) === undefined) return hasSetter ? "[Setter]" : "undefined";
  return hasSetter ? "[Getter/Setter]" : "[Getter]";
}

function title({ name, tag }: Layout, size: number | undefined): string {
  const sizeText = size === undefined ? "" : `(${decimalText(size)})`;
  const tagText = tag === "" || tag === (name ?? "Object") ? "" : ` [${tag}]`;
  return `${name ?? "[Object: null prototype]"}${sizeText}${tagText}`;
}

function opening(layout: Layout): string {
  const bracket = layout.leadingNumbers === undefined ? "{" : "[";
  const isPlain = layout.tag === "" && layout.name === (bracket === "{" ? "Object" : "Array");
  return isPlain || layout.base !== ""
    ? bracket
    : `${layout.heading ?? title(layout, layout.size)} ${bracket}`;
}

/** The reference is the object's number if it contains itself, and else 0. */
function render(layout: Layout, reference: number): string {
  const { items, base, indentation, leadingNumbers } = layout;
  const closing = leadingNumbers === undefined ? "}" : "]";
  if (items.length === 0 && layout.heading === undefined)
    return base === "" ? opening(layout) + closing : base;
  if (layout.isTooDeep) {
    return layout.name === undefined ? title(layout, undefined) : `[${title(layout, undefined)}]`;
  }
  let lead = base;
  if (reference > 0) lead = `<ref *${decimalText(reference)}>${base === "" ? "" : " "}${base}`;
  const rows = leadingNumbers === undefined ? items : arrangeColumns(items, indentation, leadingNumbers);
  const mayShareLine = rows === items && layout.inspection.lastLevel - layout.level < MAX_INLINE_LEVELS;
  return joinEntries(lead, opening(layout), rows, closing, indentation, mayShareLine);
}
