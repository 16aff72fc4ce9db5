import { elementAt } from "solder:intrinsics";
import type { Step } from "../iteration.js";
import { IteratorBase } from "../iterator-base.js";
import type { List } from "./elements.js";

/** Beyond any length, so that a finished iterator stays finished when its array grows. */
const FINISHED = 0x10000000;

/** One class for each kind of result keeps their types apart. */
abstract class ListIterator extends IteratorBase {
  static readonly $checksReceiver = true;

  declare readonly $list: List;
  declare $index: number;

  constructor(list: List) {
    super();
    this.$list = list;
    this.$index = 0;
  }

  abstract $resultAt(index: number): unknown;

  next(): Step {
    const index = this.$index;
    if (index >= this.$list.length) {
      this.$index = FINISHED;
      return { value: undefined, done: true };
    }
    this.$index = index + 1;
    return { value: this.$resultAt(index), done: false };
  }

  get [Symbol.toStringTag](): string {
    return "Array Iterator";
  }
}

export class ListKeys extends ListIterator {
  $resultAt(index: number): unknown {
    return index;
  }
}

export class ListValues extends ListIterator {
  $resultAt(index: number): unknown {
    return elementAt(this.$list, index);
  }
}

export class ListEntries extends ListIterator {
  $resultAt(index: number): unknown {
    return [index, elementAt(this.$list, index)];
  }
}
