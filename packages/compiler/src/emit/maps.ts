import { TABLE } from "../facts/pinning.js";
import { FIRST_FAMILY_ID } from "../facts/type-ids.js";
import { getOrCreate, memoize } from "../memoize.js";
import { WEAK_KEYS } from "../typed/objects.js";
import { mayBeInHeap } from "../types/representation.js";
import type { Family, Shape } from "../types/shapes.js";
import type { Member } from "./layouts.js";
import type { Output } from "./output.js";

/** A place that may hold a reference into the heap. */
export interface MappedSlot {
  /** As `offsetof` takes it. */
  path: string;
  flags: string;
}

export function slotFlags(holds: { isValue: boolean; isShared: boolean; isWeak?: boolean }): string {
  const flags = [
    holds.isValue && "SO_SLOT_VALUE",
    holds.isShared && "SO_SLOT_SHARED",
    holds.isWeak && "SO_SLOT_WEAK",
  ];
  return flags.filter(Boolean).join(" | ") || "0";
}

export function mapEntries(struct: string, slots: MappedSlot[]): string[] {
  const entries = slots.map(({ path, flags }) => `SO_SLOT(offsetof(${struct}, ${path}), ${flags})`);
  return [`(sizeof(${struct}) + SO_GRANULE - 1) / SO_GRANULE`, ...entries, "0"];
}

/** Tells the collector the size of each family's objects, and where they hold references. */
export class Maps {
  readonly #inHeap = new Set<Family>();
  /** Whether the C reaches for the table of a buffer. */
  buffersHaveTables = false;

  constructor(readonly output: Output) {}

  addToHeap(family: Family): void {
    this.#inHeap.add(family);
  }

  get hasWeakEntries(): boolean {
    return [...this.#inHeap].some((family) => this.#weakMembersOf(family).length > 0);
  }

  /** For the objects of a family, or for one static object. */
  slotsOf(family: Family, owner: Family | Shape = family): MappedSlot[] {
    const weak = this.#weakMembersOf(family);
    return [...new Set([...weak, ...this.#referencesOf(family)])].map((member) => {
      const place = member.type ? member.key : TABLE;
      const flags = slotFlags({
        isValue: member.type !== undefined && this.output.facts.representationOf(member.type) === "value",
        isShared: place !== undefined && this.output.facts.pinning.shares(owner, place),
        isWeak: weak.includes(member),
      });
      return { path: member.name, flags };
    });
  }

  /** Families that are laid out alike share a map. */
  definitions(): string[] {
    const { layouts } = this.output;
    const { typeIds } = this.output.facts;
    const lines: string[] = [];
    const startsByForm = new Map<string, number>();
    const starts: string[] = [];
    let length = 0;
    for (const family of this.#inHeap) {
      const slots = this.slotsOf(family);
      const flagsOf = ({ name }: Member): string | undefined =>
        slots.find(({ path }) => path === name)?.flags;
      const form = layouts.allMembersOf(family).map((member) => `${member.cType} ${flagsOf(member)}`);
      const start = getOrCreate(startsByForm, `${form}`, () => {
        const entries = mapEntries(layouts.structOf(family), slots);
        lines.push(`  ${entries.join(", ")},`);
        length += entries.length;
        return length - entries.length;
      });
      starts.push(`[${typeIds.of(family) - FIRST_FAMILY_ID}] = ${start}`);
    }
    return [
      ["const so_map solder_maps[] = {", ...(lines.length > 0 ? lines : ["  0"]), "};"].join("\n"),
      `const uint16_t solder_map_starts[] = {${starts.join(", ") || "0"}};`,
      `const bool solder_buffers_have_tables = ${this.buffersHaveTables};`,
    ];
  }

  /** Where the collections are all static, a value simply lives as long as its key. */
  #weakMembersOf(family: Family): Member[] {
    const [owner, value] = WEAK_KEYS.map((weak) =>
      this.#referencesOf(family).filter(({ key }) => key === weak),
    );
    return owner.length > 0 ? [...owner, ...value] : [];
  }

  readonly #referencesOf: (family: Family) => Member[] = memoize((family) =>
    this.output.layouts
      .allMembersOf(family)
      .filter(({ type, name }) => (type ? mayBeInHeap(type) : name === "table")),
  );
}
