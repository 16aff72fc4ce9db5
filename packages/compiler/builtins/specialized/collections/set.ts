import { callWith } from "solder:intrinsics";
import type { Layout } from "../../shared/inspect/layout.js";
import { checkCallable } from "../checks.js";
import { SetEntries, SetValues } from "./iterators.js";
import { Table } from "./table.js";

export class SetBuiltin extends Table {
  static readonly $checksReceiver = true;

  constructor(values?: Iterable<unknown> | null) {
    super();
    if (values === undefined || values === null) return;
    for (const value of values) this.add(value);
  }

  get [Symbol.toStringTag](): string {
    return "Set";
  }

  add(value: unknown): this {
    if (this.$find(value) === undefined) this.$insert(value, undefined);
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
      callWith(callback, receiver, entry.key, entry.key, this);
    }
  }

  keys(): SetValues {
    return new SetValues(this);
  }

  values(): SetValues {
    return new SetValues(this);
  }

  entries(): SetEntries {
    return new SetEntries(this);
  }

  [Symbol.iterator](): SetValues {
    return new SetValues(this);
  }

  $inspect(layout: Layout): void {
    layout.size = this.$size;
    for (let entry = this.$oldest; entry !== undefined && !layout.isFull; entry = this.$after(entry)) {
      layout.add(layout.show(entry.key));
    }
    layout.addRemainder(this.$size - layout.items.length);
  }
}
