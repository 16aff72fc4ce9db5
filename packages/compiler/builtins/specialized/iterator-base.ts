import type { Layout } from "../shared/inspect/layout.js";

/** What every built-in iterator inherits. This file loads no other, so it always runs before its heirs. */
export class IteratorBase {
  [Symbol.iterator](): this {
    return this;
  }

  $inspect(layout: Layout): void {
    layout.name = "Object";
  }
}
