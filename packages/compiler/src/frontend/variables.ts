import type { AnyNode, Identifier } from "acorn";
import { getOrCreate } from "../memoize.js";
import { childrenOf, isFunctionNode, namesIn, targetsOf } from "./syntax.js";

/** A name and the function that it stands in, or the program. */
export interface Mention {
  identifier: Identifier;
  owner: AnyNode;
}

export interface Variable {
  /** The function that declares it, or the program. */
  owner: AnyNode;
  /** Each is a declarator, a function, a class or a `catch`. For a parameter it is `owner`. */
  declarations: AnyNode[];
  /** The assignments, apart from those of its declarations. */
  writes: Mention[];
}

function encloses(owner: AnyNode, { start }: AnyNode): boolean {
  return owner.type === "Program" || (owner.start <= start && start < owner.end);
}

/**
 * What the names of a bundle mean, for the rewrites that come before `Scopes`. The bundler lets no name shadow
 * another, so it is enough to know the function that declares each. Namesakes in two of its blocks count as one.
 */
export class Variables {
  readonly #byName = new Map<string, Variable[]>();

  constructor(program: AnyNode) {
    const writes: Mention[] = [];
    this.#visit(program, program, writes);
    for (const write of writes) this.find(write.identifier)?.writes.push(write);
  }

  /** Undefined for a global. */
  find(identifier: Identifier): Variable | undefined {
    return this.#byName.get(identifier.name)?.findLast(({ owner }) => encloses(owner, identifier));
  }

  #declare(names: Identifier[], declaration: AnyNode, owner: AnyNode): void {
    for (const { name } of names) {
      const namesakes = getOrCreate(this.#byName, name, () => []);
      const known = namesakes.find((variable) => variable.owner === owner);
      if (known) known.declarations.push(declaration);
      else namesakes.push({ owner, declarations: [declaration], writes: [] });
    }
  }

  #visit(node: AnyNode, owner: AnyNode, writes: Mention[]): void {
    if (node.type === "VariableDeclarator") this.#declare(namesIn(node.id), node, owner);
    if (node.type === "CatchClause") this.#declare(namesIn(node.param ?? null), node, owner);
    if (/^(Function|Class)(Declaration|Expression)$/.test(node.type) && "id" in node)
      this.#declare(namesIn(node.id ?? null), node, node.type.endsWith("Declaration") ? owner : node);
    if (isFunctionNode(node)) this.#declare(node.params.flatMap(namesIn), node, node);

    for (const identifier of node.type === "VariableDeclarator" ? [] : targetsOf(node))
      if (identifier.type === "Identifier") writes.push({ identifier, owner });
    // A field's initializer runs later than the code around it, as a function does.
    const inner = isFunctionNode(node) || node.type === "PropertyDefinition" ? node : owner;
    for (const child of childrenOf(node)) this.#visit(child, inner, writes);
  }
}
