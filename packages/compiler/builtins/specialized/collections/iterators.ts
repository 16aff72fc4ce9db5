import { pairText } from "../../shared/inspect/containers.js";
import type { Layout } from "../../shared/inspect/layout.js";
import type { Step } from "../iteration.js";
import { IteratorBase } from "../iterator-base.js";
import type { Entry, Table } from "./table.js";

/** One class for each kind of result keeps their types apart. */
abstract class TableIterator extends IteratorBase {
  static readonly $checksReceiver = true;

  /** Undefined once it has finished. */
  declare $table: Table | undefined;
  declare $visited: Entry | undefined;

  constructor(table: Table) {
    super();
    this.$table = table;
    this.$visited = undefined;
  }

  abstract get $heading(): string;

  abstract $resultOf(entry: Entry): unknown;

  next(): Step {
    const entry = this.$table?.$after(this.$visited);
    this.$visited = entry;
    if (entry !== undefined) return { value: this.$resultOf(entry), done: false };
    this.$table = undefined;
    return { value: undefined, done: true };
  }

  $show(layout: Layout, entry: Entry): string {
    return layout.show(this.$resultOf(entry));
  }

  override $inspect(layout: Layout): void {
    layout.name = "Object";
    layout.heading = this.$heading;
    const table = this.$table;
    if (table === undefined) return;
    let hidden = 0;
    for (let entry = table.$after(this.$visited); entry !== undefined; entry = table.$after(entry)) {
      if (layout.isFull) hidden = (hidden + 1) | 0;
      else layout.add(this.$show(layout, entry));
    }
    layout.addRemainder(hidden);
  }
}

abstract class MapIterator extends TableIterator {
  get [Symbol.toStringTag](): string {
    return "Map Iterator";
  }

  get $heading(): string {
    return "[Map Iterator]";
  }
}

export class MapKeys extends MapIterator {
  $resultOf(entry: Entry): unknown {
    return entry.key;
  }
}

export class MapValues extends MapIterator {
  $resultOf(entry: Entry): unknown {
    return entry.value;
  }
}

export class MapEntries extends MapIterator {
  override get $heading(): string {
    return "[Map Entries]";
  }

  $resultOf(entry: Entry): unknown {
    return [entry.key, entry.value];
  }

  override $show(layout: Layout, entry: Entry): string {
    return pairText(layout, entry.key, entry.value);
  }
}

abstract class SetIterator extends TableIterator {
  get [Symbol.toStringTag](): string {
    return "Set Iterator";
  }
}

export class SetValues extends SetIterator {
  get $heading(): string {
    return "[Set Iterator]";
  }

  $resultOf(entry: Entry): unknown {
    return entry.key;
  }
}

export class SetEntries extends SetIterator {
  get $heading(): string {
    return "[Set Entries]";
  }

  $resultOf(entry: Entry): unknown {
    return [entry.key, entry.key];
  }

  override $show(layout: Layout, entry: Entry): string {
    return pairText(layout, entry.key, entry.key);
  }
}
