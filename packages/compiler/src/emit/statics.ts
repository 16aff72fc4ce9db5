import type { Tier } from "../facts/tiers.js";
import { sentinels } from "../facts/type-ids.js";
import type { Global } from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import { initialTypeOf } from "../specialize/instruction.js";
import { mayBeInHeap } from "../types/representation.js";
import type { Shape } from "../types/shapes.js";
import { INT32_MAX, INT32_MIN, isWide, Kind, type Type, UINT32_MAX } from "../types/type.js";
import type { Definition } from "./data.js";
import { type MappedSlot, mapEntries, slotFlags } from "./maps.js";
import type { Output } from "./output.js";
import { convert, type Expression, storageFor } from "./representation.js";
import { identifierFrom, Names, quoteBytes } from "./text.js";

const DOUBLE_OFFSET = 2n << 48n;
/** More than any variable takes. */
const OBJECT_BYTES = 16;

interface Variable extends Definition {
  bytes: number;
  slots: MappedSlot[];
}

function numberConstant(type: Type): Expression {
  const number = type.literal as number;
  if (type.isIntegerIn(INT32_MIN + 1, INT32_MAX))
    return { code: number < 0 ? `(${number})` : `${number}`, as: "int" };
  if (type.isIntegerIn(0, UINT32_MAX)) return { code: `${number}u`, as: "uint" };
  if (type.isSmallInteger) return { code: `(${number}ll)`, as: "value" };
  if (Number.isNaN(number)) return { code: "SO_NAN", as: "value" };
  const bits = new BigUint64Array(Float64Array.of(number).buffer)[0];
  return { code: `(so_value)0x${(bits + DOUBLE_OFFSET).toString(16)}ull`, as: "value" };
}

/** What has a fixed address. Constants go to flash; the rest is one struct in RAM, which the collector scans. */
export class Statics {
  readonly #names = new Names();
  readonly #inFlash: Definition[] = [];
  readonly #inRam: Variable[] = [];
  readonly #initializers: string[] = [];
  readonly #strings = new Map<string, string>();
  readonly #blocks = new Map<string, string>();
  readonly #objects = new Map<Shape, string>();
  readonly #globals = new Map<Global, Expression | undefined>();

  constructor(readonly output: Output) {}

  constant(type: Type): Expression {
    if (type.has(Kind.number)) return numberConstant(type);
    if (type.has(Kind.boolean)) return { code: String(type.literal), as: "bool" };
    if (type.has(Kind.string)) return { code: `(so_ref)&${this.#string(type.strings[0])}`, as: "ref" };
    if (type.has(Kind.shape)) return { code: `(so_ref)&${this.#object(type.shapes[0])}`, as: "ref" };
    return { code: sentinels.filter(({ kind }) => type.has(kind))[0].name, as: "ref" };
  }

  /** The address of an array's elements in flash. */
  block(cType: string, elements: string[]): string {
    const value = `{{0}, 0, {${elements.join(", ")}}}`;
    const type = `SO_BLOCK(${cType}, ${elements.length})`;
    return `(so_block *)&${getOrCreate(this.#blocks, type + value, () => this.#define(type, "table", value))}`;
  }

  /** The address of a new buffer in flash, which has one byte for each code unit. */
  buffer(bytes: string): string {
    const value = `{{SO_BUFFER}, ${bytes.length}, ${quoteBytes([...Buffer.from(bytes, "latin1")])}}`;
    return `(so_ref)&${this.#define(`SO_BYTES(${bytes.length})`, "table", value)}`;
  }

  isInRam(shape: Shape): boolean {
    if (shape.template.kind === "array") return false;
    return shape.mayBeFrozen.isSet || this.output.layouts.hasState(shape.family);
  }

  /** Undefined if the global takes no room. */
  global(global: Global): Expression | undefined {
    return getOrCreate(this.#globals, global, () => {
      const { world, pinning, isLive } = this.output.facts;
      const initial = world.earlyGlobals.has(global) ? initialTypeOf(global) : undefined;
      const type = initial ? world.cellOf(global).type.union(initial) : world.cellOf(global).type;
      const as = this.output.facts.representationOf(type);
      if (as === "none" || !isLive(global)) return undefined;
      const { cType, bytes } = storageFor(type, as);
      const flags = slotFlags({ isValue: as === "value", isShared: pinning.sharesGlobal(global) });
      const code = this.#reserve(cType, global.name, bytes, mayBeInHeap(type) ? [{ path: "", flags }] : []);
      if (initial) this.#initializers.push(`${code} = ${convert(this.constant(initial), as)};`);
      return { code, as };
    });
  }

  /** Statements to run before the program. */
  get initializers(): readonly string[] {
    return this.#initializers;
  }

  get constants(): Definition[] {
    return this.#inFlash;
  }

  /**
   * The members of the struct, and the definitions that lead the collector to them. Short offsets make short
   * instructions, so within each tier the small come first.
   */
  layOut(tierOf: (name: string) => Tier): { variables: Definition[]; map: string[] } {
    const variables = this.#inRam.toSorted((a, b) => tierOf(a.name) - tierOf(b.name) || a.bytes - b.bytes);
    const slots = variables.flatMap((member) => member.slots);
    const limit = slots.slice(-1).map(({ path }) => {
      const fits = `offsetof(struct statics, ${path}) < SO_MAX_MAPPED_BYTES`;
      return `_Static_assert(${fits}, "the program has over 32 KiB of top-level variables");`;
    });
    const map = [
      "void *const solder_statics = &statics;",
      `const so_map solder_statics_map[] = {${mapEntries("struct statics", slots).join(", ")}};`,
      ...limit,
    ];
    return { variables, map };
  }

  /** The paths of the slots go on from the new member's name. */
  #reserve(cType: string, name: string, bytes: number, slots: MappedSlot[]): string {
    const member = this.#names.add(`${identifierFrom(name)}_v`, cType);
    const inMember = slots.map(({ path, flags }) => ({ path: member + path, flags }));
    this.#inRam.push({
      name: member,
      text: `${cType} ${member};`,
      bytes,
      slots: inMember,
    });
    return `statics.${member}`;
  }

  #define(cType: string, name: string, value: string): string {
    const unique = this.#names.add(`${identifierFrom(name)}_c`, cType + value);
    this.#inFlash.push({ name: unique, text: `const ${cType} ${unique} = ${value};` });
    return unique;
  }

  #string(text: string): string {
    return getOrCreate(this.#strings, text, () => {
      const units = Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
      const { length } = units;
      if (isWide(text)) {
        return this.#define(
          `SO_TEXT(uint16_t, ${length})`,
          "text",
          `{{SO_WIDE_STRING}, ${length}, {${units.join(", ")}}}`,
        );
      }
      return this.#define(
        `SO_TEXT(uint8_t, ${length})`,
        "text",
        `{{SO_NARROW_STRING}, ${length}, ${quoteBytes(units)}}`,
      );
    });
  }

  #object(shape: Shape): string {
    return getOrCreate(this.#objects, shape, () => {
      const { family, template } = shape;
      if (template.kind === "array") return this.#define("so_array", "empty", "{{SO_REF_ARRAY}}");
      const { layouts, maps } = this.output;
      const { typeIds } = this.output.facts;
      if (!this.isInRam(shape)) return this.#define("so_header", template.name, `{${typeIds.of(family)}}`);
      const slots = maps.slotsOf(family, shape).map(({ path, flags }) => ({ path: `.${path}`, flags }));
      const object = this.#reserve(layouts.structOf(family), template.name, OBJECT_BYTES, slots);
      // No step makes a well-known symbol.
      if (family.key) this.#initializers.push(`${object}.header.type = ${typeIds.of(family)};`);
      return object;
    });
  }
}
