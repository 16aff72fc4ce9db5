import type { AnyNode } from "acorn";
import type { ArgumentsUse } from "./arguments.js";
import type { Initializer } from "./syntax.js";

/** The code of one C function. A generator or async function has two: its parameters, and its body. */
export class Activation {
  /** Bindings of enclosing activations that it, or a function inside it, uses. */
  readonly captures = new Set<Binding>();

  constructor(
    readonly parent: Activation | undefined,
    /** The source offset at which its closure is made: for a declared function, that may be earlier or later. */
    readonly createdAt: number,
  ) {}
}

/**
 * - `local`: no closure uses it.
 * - `copy`: closures hold a copy, as it never changes once they exist.
 * - `box`: closures share a cell on the heap.
 * - `global`: it exists once, in static memory.
 */
export type Storage = "local" | "copy" | "box" | "global";

export type BindingKind = "var" | "let" | "const" | "import";

export class Binding {
  captured = false;
  reassigned = false;
  /** It may be read, or captured, before its declaration has run. */
  usedEarly = false;
  isUsed = false;
  /** For a parameter in sloppy mode: the `arguments` that must change with it, and how many there are. */
  mirror?: { list: Binding; count: Binding; index: number };
  /** For the `this` of a derived constructor: the text in which `super()` may not have returned. */
  beforeSuper?: { start: number; end: number };
  /** For a private name whose presence does not show that an object is of its class: what does. */
  brand?: Binding;
  /** For a private name: it is that of a method or an accessor, which lies in the prototype. */
  isMethod = false;
  imported?: { module: string; name: string };

  constructor(
    readonly name: string,
    readonly kind: BindingKind,
    readonly scope: Scope,
    readonly initializedAt: number,
  ) {}

  get storage(): Storage {
    if (!this.captured) return "local";
    if (this.scope.runsOnce) return "global";
    return this.reassigned || this.usedEarly ? "box" : "copy";
  }
}

export class Scope {
  /** Includes other names for the bindings of outer scopes, such as `this` in a field's initializer. */
  readonly names = new Map<string, Binding>();
  readonly declared: Binding[] = [];
  readonly hoistedFunctions: Extract<AnyNode, { type: "FunctionDeclaration" }>[] = [];
  /** `var` declarations inside it belong to it. */
  holdsVars = false;
  /** It is that of a function's parameters, and they are not all plain names. */
  hasPatterns = false;
  /** For a `for` loop: code that changes only the next turn's variables, which no closure has seen yet. */
  betweenTurns?: { start: number; end: number };
  isSloppy: boolean;
  inCommonJs: boolean;

  constructor(
    readonly parent: Scope | undefined,
    readonly activation: Activation,
    /** At the top level or in a function that is called once, and outside every loop. */
    readonly runsOnce: boolean,
  ) {
    this.isSloppy = parent?.isSloppy ?? false;
    this.inCommonJs = parent?.inCommonJs ?? false;
  }

  declare(name: string, kind: BindingKind, initializedAt: number): Binding {
    const binding = new Binding(name, kind, this, initializedAt);
    this.names.set(name, binding);
    this.declared.push(binding);
    return binding;
  }

  find(name: string): Binding | undefined {
    return this.names.get(name) ?? this.parent?.find(name);
  }
}

export interface FunctionScopes {
  parameters: Scope;
  /** In an activation of its own for a generator or async function. */
  body: Scope;
  /** A function expression's own name. */
  self?: Binding;
  /** It is neither an arrow function nor a method. */
  isOrdinary?: boolean;
  arguments?: ArgumentsUse;
}

export interface ClassScopes {
  scope: Scope;
  self: Binding;
  prototype: Binding;
  /** The constructor's, whether or not the class writes one. */
  construction: FunctionScopes;
  /** Where the computed key of each field waits for its initializer. */
  fieldKeys: Map<AnyNode, Binding>;
  /** What its objects are marked with, if one of its private names needs that. */
  brand?: Binding;
  /** The static initializers that mention the class, and so cannot run before it exists. */
  needingClass: Set<Initializer>;
}
