import { pairText } from "../../shared/inspect/containers.js";
import type { Layout } from "../../shared/inspect/layout.js";
import type { Step } from "../iteration.js";
import { IteratorBase } from "../iterator-base.js";
import type { Entry, Table } from "./table.js";

type Owner = "Map" | "Set";

/** One class for each kind of result keeps their types apart. */
abstract class TableIterator extends IteratorBase {
  static readonly $checksReceiver = true;

  /** Undefined once it has finished. */
  declare $table: Table | undefined;
  declare $visited: Entry | undefined;
  declare readonly $owner: Owner;

  constructor(table: Table, owner: Owner) {
    super();
    this.$table = table;
    this.$visited = undefined;
    this.$owner = owner;
  }

  abstract $resultOf(entry: Entry): unknown;

  next(): Step {
    const entry = this.$table?.$after(this.$visited);
    this.$visited = entry;
    if (entry !== undefined) return { value: this.$resultOf(entry), done: false };
    this.$table = undefined;
    return { value: undefined, done: true };
  }

  get [Symbol.toStringTag](): string {
    return `${this.$owner} Iterator`;
  }

  $show(layout: Layout, entry: Entry): string {
    return layout.show(this.$resultOf(entry));
  }

  override $inspect(layout: Layout): void {
    layout.name = "Object";
    layout.heading = `[${this.$owner} Iterator]`;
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

export class TableKeys extends TableIterator {
  $resultOf(entry: Entry): unknown {
    return entry.key;
  }
}

export class TableValues extends TableIterator {
  $resultOf(entry: Entry): unknown {
    return entry.value;
  }
}

export class TableEntries extends TableIterator {
  $resultOf(entry: Entry): unknown {
    return [entry.key, this.$secondOf(entry)];
  }

  $secondOf(entry: Entry): unknown {
    return entry.value;
  }

  override $show(layout: Layout, entry: Entry): string {
    return pairText(layout, entry.key, this.$secondOf(entry));
  }

  override $inspect(layout: Layout): void {
    super.$inspect(layout);
    layout.heading = `[${this.$owner} Entries]`;
  }
}

export class SetEntries extends TableEntries {
  override $secondOf(entry: Entry): unknown {
    return entry.key;
  }
}
