import type { AnyNode } from "acorn";
import type { Binding, ClassScopes, Scope } from "./binding.js";
import type { Initializer } from "./syntax.js";

interface Use {
  name: string;
  scope: Scope;
  node: AnyNode;
  assigns: boolean;
  within: Initializer[];
}

/** Collects the uses of names, and once every scope is known, finds what each means and what captures it. */
export class Uses {
  /** For identifiers, private names, `this` and `new.target`; for `super`, its home. */
  readonly bindings = new Map<AnyNode, Binding>();
  /** The `this` that goes with each `super`. */
  readonly receivers = new Map<AnyNode, Binding>();
  protected readonly staticOwners = new Map<Initializer, ClassScopes>();
  /** Those around the syntax that is being visited. */
  protected initializers: Initializer[] = [];
  readonly #uses: Use[] = [];

  protected resolveAll(): void {
    for (const use of this.#uses) this.#resolve(use);
  }

  #resolve(use: Use): void {
    const { name, scope, node } = use;
    const binding = scope.find(name);
    if (binding === undefined) return;
    const isReceiver = node.type === "Super" && name === "this";
    (isReceiver ? this.receivers : this.bindings).set(node, binding);
    if (binding.brand) this.#capture(binding.brand, use);
    if (binding.mirror) {
      for (const hidden of [binding.mirror.list, binding.mirror.count])
        this.#capture(hidden, { ...use, assigns: false });
    }
    if (!name.startsWith("#") && binding.kind !== "import") this.#capture(binding, use);
  }

  #capture(binding: Binding, { scope, node, assigns, within }: Use): void {
    const { betweenTurns } = binding.scope;
    const isNewTurn =
      betweenTurns !== undefined && node.start >= betweenTurns.start && node.end <= betweenTurns.end;
    binding.reassigned ||= assigns && !isNewTurn;
    binding.isUsed = true;
    let usedAt = node.start;
    for (let user = scope.activation; user !== binding.scope.activation && user.parent; user = user.parent) {
      user.captures.add(binding);
      binding.captured = true;
      usedAt = user.createdAt;
    }
    const { start = 0, end = 0 } = binding.beforeSuper ?? {};
    const isBeforeSuper = scope.activation !== binding.scope.activation && usedAt >= start && usedAt < end;
    binding.usedEarly ||= usedAt < binding.initializedAt || isBeforeSuper;
    for (const initializer of within) {
      const owner = this.staticOwners.get(initializer);
      if (binding.scope === owner?.scope) owner.needingClass.add(initializer);
    }
  }

  protected use(name: string, node: AnyNode, scope: Scope, assigns = false): void {
    this.#uses.push({ name, node, scope, assigns, within: this.initializers });
  }
}
