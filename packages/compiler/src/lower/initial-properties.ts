import type { Accessor, Template, TemplateField, Value } from "../ir/ir.js";
import { type Key, nameOfKey, type SpecialKey } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";

/** Collects the properties that an object has from the start, for its template and its `allocate`. */
export class InitialProperties {
  readonly #fields = new Map<Key, TemplateField & { value: Value }>();
  readonly #accessors = new Map<Key, Accessor>();
  readonly #order = new Set<Key>();

  has(key: Key): boolean {
    return this.#fields.has(key);
  }

  get keys(): Key[] {
    return [...this.#fields.keys()];
  }

  get(key: Key): Value | undefined {
    return this.#fields.get(key)?.value;
  }

  add(key: Key, value: Value, enumerable: boolean, kind = "init"): void {
    if (enumerable) this.#order.add(key);
    if (kind !== "get" && kind !== "set") {
      this.#accessors.delete(key);
      this.#fields.set(key, { key, enumerable, value });
      return;
    }
    const slot: SpecialKey = { kind: "internal", name: `${kind} ${nameOfKey(key)}` };
    getOrCreate(this.#accessors, key, (): Accessor => ({}))[kind === "get" ? "getter" : "setter"] = slot;
    this.#fields.delete(key);
    this.#fields.set(slot, {
      key: slot,
      enumerable: false,
      holdsPlaceOf: enumerable ? key : undefined,
      value,
    });
  }

  get values(): Value[] {
    return [...this.#fields.values()].map(({ value }) => value);
  }

  /** `later` are fields that the next instructions write, before anything can see the object. */
  describe(
    later: TemplateField[] = [],
  ): Pick<Template, "fields" | "accessors" | "keyOrder" | "completedLater"> {
    const fields = [...this.#fields.values()].map(({ key, enumerable, holdsPlaceOf }) => ({
      key,
      enumerable,
      holdsPlaceOf,
    }));
    const completedLater = later.some(({ enumerable }) => enumerable);
    return {
      fields: [...fields, ...later],
      accessors: this.#accessors,
      keyOrder: [...this.#order],
      completedLater,
    };
  }
}
