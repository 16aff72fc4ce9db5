import { callWith, isObject } from "solder:intrinsics";
import type { Layout } from "../../shared/inspect/layout.js";
import { raiseTypeError } from "../../shared/raise.js";
import { checkCallable, mention } from "../checks.js";
import { MapEntries, MapKeys, MapValues } from "./iterators.js";
import { Table } from "./table.js";

export class MapBuiltin extends Table {
  static readonly $checksReceiver = true;

  constructor(entries?: Iterable<unknown> | null) {
    super();
    if (entries === undefined || entries === null) return;
    for (const entry of entries) {
      if (!isObject(entry)) raiseTypeError(`Iterator value ${mention(entry)} is not an entry object`);
      this.set((entry as unknown[])[0], (entry as unknown[])[1]);
    }
  }

  get [Symbol.toStringTag](): string {
    return "Map";
  }

  get(key: unknown): unknown {
    return this.$find(key)?.value;
  }

  set(key: unknown, value: unknown): this {
    const entry = this.$find(key);
    if (entry === undefined) this.$insert(key, value);
    else entry.value = value;
    return this;
  }

  get size(): number {
    return this.$size;
  }

  has(key: unknown): boolean {
    return this.$find(key) !== undefined;
  }

  delete(key: unknown): boolean {
    return this.$delete(key);
  }

  clear(): void {
    this.$clear();
  }

  forEach(callback: unknown, receiver: unknown): void {
    checkCallable(callback);
    for (let entry = this.$oldest; entry !== undefined; entry = this.$after(entry)) {
      callWith(callback, receiver, entry.value, entry.key, this);
    }
  }

  keys(): MapKeys {
    return new MapKeys(this);
  }

  values(): MapValues {
    return new MapValues(this);
  }

  entries(): MapEntries {
    return new MapEntries(this);
  }

  [Symbol.iterator](): MapEntries {
    return new MapEntries(this);
  }

  $inspect(layout: Layout): void {
    layout.size = this.$size;
    for (let entry = this.$oldest; entry !== undefined && !layout.isFull; entry = this.$after(entry)) {
      layout.add(`${layout.show(entry.key)} => ${layout.show(entry.value)}`);
    }
    layout.addRemainder(this.$size - layout.items.length);
  }
}
