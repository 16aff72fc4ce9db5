import type { Field } from "../facts/fields.js";
import type { Key } from "../ir/keys.js";
import { nameOfKey } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import type { Output } from "./output.js";
import { type Expression, storageFor } from "./representation.js";
import { identifierFrom } from "./text.js";

export interface Member {
  name: string;
  cType: string;
  /** For a field. */
  key?: Key;
  /** For a field, or a variable of a coroutine. */
  type?: Type;
  bytes: number;
  /** How many families of the hierarchy have it. */
  commonness: number;
}

interface Layout {
  /** The C struct. */
  name: string;
  members: Member[];
  /** For each member: the first struct that is the same up to there. */
  owners: Map<Member, string>;
}

/** One C struct for each family. What a hierarchy has in common comes first, and so lies at the same offset. */
export class Layouts {
  readonly #layouts = new Map<Family, Layout>();
  readonly #members = new Map<Field, Member>();
  readonly #prefixes = new Map<string, string>();
  readonly #table: Member = { name: "table", cType: "so_table *", bytes: 4, commonness: 0 };

  constructor(readonly output: Output) {}

  structOf(family: Family): string {
    return `struct ${this.#layoutOf(family).name}`;
  }

  hasState(family: Family): boolean {
    return (
      family.hasTable ||
      family.template.code?.role === "coroutine" ||
      this.output.facts.storedFields(family).length > 0
    );
  }

  /** Undefined if the field takes no room. */
  place(family: Family, key: Key, object: string): Expression | undefined {
    const { owners } = this.#layoutOf(family);
    const field = this.output.facts.fields.get(family)?.get(key);
    const member = field && this.#members.get(field);
    if (field === undefined || member === undefined) return undefined;
    const code = `((struct ${owners.get(member)} *)${object})->${member.name}`;
    return { code, as: this.output.facts.representationOf(field.type) };
  }

  membersOf(family: Family, object: string): string[] {
    return [...this.#layoutOf(family).owners].map(
      ([{ name }, owner]) => `((struct ${owner} *)${object})->${name}`,
    );
  }

  allMembersOf(family: Family): readonly Member[] {
    return this.#layoutOf(family).members;
  }

  table(family: Family, object: string): string {
    if (family.template.kind === "buffer") {
      this.output.maps.buffersHaveTables = true;
      return `*so_table_of_buffer(${object})`;
    }
    return `((${family.template.kind === "array" ? "so_array" : this.structOf(family)} *)${object})->table`;
  }

  definitions(): string[] {
    return [...this.#layouts.values()].map(({ name, members }) => {
      const lines = members.map((member) => `  ${member.cType} ${member.name};`);
      return [`struct ${name} {`, "  so_header header;", ...lines, "};"].join("\n");
    });
  }

  #memberFor(field: Field): Member {
    return getOrCreate(this.#members, field, () => {
      const { cType, bytes } = storageFor(field.type, this.output.facts.representationOf(field.type));
      const name = `${identifierFrom(nameOfKey(field.key))}_${this.#members.size}`;
      return { name, cType, key: field.key, type: field.type, bytes, commonness: field.families.size };
    });
  }

  #frameMembers(family: Family): Member[] {
    return (this.output.program.savedTypes.get(family.template.code) ?? []).map((type, position) => {
      const { cType, bytes } = storageFor(type, this.output.facts.representationOf(type));
      return { name: `saved${position}`, cType, type, bytes, commonness: 1 };
    });
  }

  #layoutOf(family: Family): Layout {
    return getOrCreate(this.#layouts, family, () => {
      const members = [
        ...this.output.facts.storedFields(family).map((field) => this.#memberFor(field)),
        ...this.#frameMembers(family),
      ];
      if (family.hasTable) members.push(this.#table);
      members.sort((a, b) => b.commonness - a.commonness || b.bytes - a.bytes);
      if (family.template.code?.role === "coroutine") {
        members.unshift({ name: "progress", cType: "so_progress", bytes: 4, commonness: 1 });
      }
      const name = `${identifierFrom(family.template.name)}_${this.#layouts.size}`;
      const owners = new Map<Member, string>();
      let prefix = "";
      for (const member of members) {
        prefix += `${member.cType} ${member.name};`;
        owners.set(
          member,
          getOrCreate(this.#prefixes, prefix, () => name),
        );
      }
      return { name, members, owners };
    });
  }
}
