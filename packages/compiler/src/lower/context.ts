import type { AnyNode } from "acorn";
import type { Binding, Scope } from "../frontend/binding.js";
import type { Block, Value } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import { memoize } from "../memoize.js";
import type { SupportName } from "../support.js";
import { Builder } from "./builder.js";
import type { Unit } from "./unit.js";

/** A statement that `break` or `continue` can leave. */
export interface JumpTarget {
  labels: string[];
  /** A loop or a switch, which a `break` with no label leaves. */
  breakable: boolean;
  breakTo: Block;
  continueTo?: Block;
}

/** Code that runs on every way out of a region, and the surroundings in which it runs. */
export interface Cleanup {
  run(): void;
  handler: Block | undefined;
  scope: Scope;
}

/** The state of lowering one function. */
export class Context extends Builder {
  enclosing: (JumpTarget | Cleanup)[] = [];
  /** Where an optional chain goes when it meets null or undefined. */
  chainExit: Block | undefined;
  isAsyncGenerator = false;
  construction?: {
    /** A local that is absent until `super()` has returned. */
    ready: number;
    isDerived: boolean;
    receiver: Value;
    callee: Value;
    initializeFields(): void;
  };

  readonly localOf: (binding: Binding) => number = memoize(() => this.newLocal());

  constructor(
    readonly unit: Unit,
    public scope: Scope,
  ) {
    super();
  }

  bindingOf(node: AnyNode): Binding | undefined {
    return this.unit.scopes.bindings.get(node);
  }

  /** Whether the node names the built-in, and nothing that hides it. */
  isGlobal(node: AnyNode, name: string): boolean {
    return node.type === "Identifier" && node.name === name && this.bindingOf(node) === undefined;
  }

  get(object: Value, key: Key): Value {
    return this.emit({ op: "get" }, object, this.constant(key));
  }

  call(callee: Value, receiver: Value, args: Value[], label: string, method?: Key): Value {
    return this.emit({ op: "call", spread: false, label, method }, callee, receiver, ...args);
  }

  support(name: SupportName, ...args: Value[]): Value {
    const callee = this.emit({ op: "readGlobal", global: this.unit.support(name) });
    return this.call(callee, this.constant(undefined), args, name);
  }

  unlessNullish(value: Value, body: (present: Value) => void): void {
    const isPresent = this.unary("!", this.unary("nullish", value));
    this.when(isPresent, () => body(this.refine(value, { kind: "nullish" }, false)));
  }
}
