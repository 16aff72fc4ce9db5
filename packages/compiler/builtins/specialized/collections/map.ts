import { callWith, isObject } from "solder:intrinsics";
import type { Layout } from "../../shared/inspect/layout.js";
import { raiseTypeError } from "../../shared/raise.js";
import { checkCallable, mention } from "../checks.js";
import { TableEntries, TableKeys, TableValues } from "./iterators.js";
import { Table } from "./table.js";

export class MapBuiltin extends Table {
  static override readonly $checksReceiver = true;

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

  forEach(callback: unknown, receiver: unknown): void {
    checkCallable(callback);
    for (let entry = this.$oldest; entry !== undefined; entry = this.$after(entry)) {
      callWith(callback, receiver, entry.value, entry.key, this);
    }
  }

  keys(): TableKeys {
    return new TableKeys(this, "Map");
  }

  values(): TableValues {
    return new TableValues(this, "Map");
  }

  entries(): TableEntries {
    return new TableEntries(this, "Map");
  }

  [Symbol.iterator](): TableEntries {
    return new TableEntries(this, "Map");
  }

  $inspect(layout: Layout): void {
    layout.size = this.$size;
    for (let entry = this.$oldest; entry !== undefined && !layout.isFull; entry = this.$after(entry)) {
      layout.add(`${layout.show(entry.key)} => ${layout.show(entry.value)}`);
    }
    layout.addRemainder(this.$size - layout.items.length);
  }
}
