import { sliceString } from "solder:intrinsics";
import { pointAt, utf16Length } from "../shared/text/code-points.js";
import type { Step } from "./iteration.js";
import { IteratorBase } from "./iterator-base.js";

export class StringIterator extends IteratorBase {
  static readonly $checksReceiver = true;

  declare readonly $text: string;
  declare $index: number;

  constructor(text: string) {
    super();
    this.$text = text;
    this.$index = 0;
  }

  next(): Step {
    const { $text: text, $index: index } = this;
    if (index >= text.length) return { value: undefined, done: true };
    const end = index + utf16Length(pointAt(text, index));
    this.$index = end;
    return { value: sliceString(text, index, end), done: false };
  }

  get [Symbol.toStringTag](): string {
    return "String Iterator";
  }
}
