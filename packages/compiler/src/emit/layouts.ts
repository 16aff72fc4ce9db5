import type { Field } from "../facts/fields.js";
import type { Key } from "../ir/keys.js";
import { nameOfKey } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import type { Family } from "../types/shapes.js";
import type { Type } from "../types/type.js";
import type { Definition } from "./data.js";
import type { Output } from "./output.js";
import { type Expression, storageFor } from "./representation.js";
import { identifierFrom, Names } from "./text.js";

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
  readonly #names = new Names();
  /** By their families' name and their members. */
  readonly #structs = new Map<string, Definition>();
  readonly #prefixes = new Map<string, string>();
  readonly #table: Member = { name: "table", cType: "so_table *", bytes: 4, commonness: 0 };

  constructor(readonly output: Output) {}

  /** Structs that start alike lend their names to one another, so the order in which they are made shows in the C. */
  layOut(families: Iterable<Family>): void {
    for (const family of families) this.#layoutOf(family);
  }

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
    const { members, owners } = this.#layoutOf(family);
    const member = members.find((one) => one.key === key);
    if (member?.type === undefined) return undefined;
    const code = `((struct ${owners.get(member)} *)${object})->${member.name}`;
    return { code, as: this.output.facts.representationOf(member.type) };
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

  definitions(): Definition[] {
    return [...this.#structs.values()];
  }

  #memberFor({ key, type, families }: Field, position: number): Member {
    const { cType, bytes } = storageFor(type, this.output.facts.representationOf(type));
    const name = `${identifierFrom(nameOfKey(key))}_${position}`;
    return { name, cType, key, type, bytes, commonness: families.size };
  }

  #structFor({ template }: Family, members: Member[]): Definition {
    const prefix = `${identifierFrom(template.name)}_`;
    const body = members.map(({ cType, name }) => `  ${cType} ${name};\n`).join("");
    return getOrCreate(this.#structs, prefix + body, () => {
      const name = this.#names.add(prefix, body);
      return { name, text: `struct ${name} {\n  so_header header;\n${body}};` };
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
        ...this.output.facts.storedFields(family).map((field, position) => this.#memberFor(field, position)),
        ...this.#frameMembers(family),
      ];
      if (family.hasTable) members.push(this.#table);
      members.sort((a, b) => b.commonness - a.commonness || b.bytes - a.bytes);
      if (family.template.code?.role === "coroutine") {
        members.unshift({ name: "progress", cType: "so_progress", bytes: 4, commonness: 1 });
      }
      const { name } = this.#structFor(family, members);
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
