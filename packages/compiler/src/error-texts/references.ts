import type { AnyNode, Identifier, PrivateIdentifier } from "acorn";
import { type ClassNode, type FunctionNode, isFunctionNode, walk } from "../frontend/syntax.js";
import { type Variable, Variables } from "../frontend/variables.js";
import { getOrCreate } from "../memoize.js";

export type Definition = FunctionNode | ClassNode;

export function isClassNode(node: AnyNode): node is ClassNode {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

function isDefinition(node: AnyNode): node is Definition {
  return isFunctionNode(node) || isClassNode(node);
}

/** Whether the identifier only names a property, or declares a variable. */
function isMereName(node: Identifier, parent: AnyNode): boolean {
  switch (parent.type) {
    case "MemberExpression":
      return parent.property === node && !parent.computed;
    case "Property":
      return parent.key === node && !parent.computed && !parent.shorthand;
    case "MethodDefinition":
    case "PropertyDefinition":
      return parent.key === node && !parent.computed;
    case "AssignmentPattern":
      return parent.left === node;
    default:
      if (isFunctionNode(parent) && parent.params.includes(node)) return true;
      return "id" in parent && parent.id === node;
  }
}

/** What the syntax alone shows of a bundle: where each variable is used, and which function a name is sure to mean. */
export class References {
  readonly #variables: Variables;
  readonly #parents = new Map<AnyNode, AnyNode>();
  readonly #uses = new Map<Variable | Definition, AnyNode[]>();

  constructor(program: AnyNode) {
    this.#variables = new Variables(program);
    walk(program, (node, parent) => {
      if (parent === undefined) return;
      this.#parents.set(node, parent);
      if (node.type === "Identifier" && isMereName(node, parent)) return;
      for (const used of [this.variableOf(node), this.definitionOf(node)])
        if (used !== undefined) getOrCreate(this.#uses, used, () => []).push(node);
    });
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.#parents.get(node);
  }

  enclosing<Kind extends AnyNode>(node: AnyNode, is: (node: AnyNode) => node is Kind): Kind | undefined {
    const parent = this.parentOf(node);
    return parent === undefined || is(parent) ? parent : this.enclosing(parent, is);
  }

  /** Undefined for a global, and for anything but an identifier. */
  variableOf(node: AnyNode): Variable | undefined {
    return node.type === "Identifier" ? this.#variables.find(node) : undefined;
  }

  /** The function or class of a name that is never assigned again, or of a private method. */
  definitionOf(node: AnyNode): Definition | undefined {
    if (node.type === "MemberExpression" && node.property.type === "PrivateIdentifier")
      return this.#privateMethod(node.property, node);
    const variable = this.variableOf(node);
    if (node.type !== "Identifier" || variable?.declarations.length !== 1 || variable.writes.length > 0)
      return undefined;
    const [declaration] = variable.declarations;
    const isOwnName =
      "id" in declaration && declaration.id?.type === "Identifier" && declaration.id.name === node.name;
    const value = declaration.type === "VariableDeclarator" ? declaration.init : declaration;
    return isOwnName && value && isDefinition(value) ? value : undefined;
  }

  usesOf(variable: Variable): readonly AnyNode[] {
    return this.#uses.get(variable) ?? [];
  }

  /** Undefined if the function can also be reached without a name, as a callback or a public method can. */
  mentionsOf(code: FunctionNode): readonly AnyNode[] | undefined {
    return this.#isReachedOnlyByName(code) ? (this.#uses.get(code) ?? []) : undefined;
  }

  #isReachedOnlyByName(code: FunctionNode): boolean {
    const parent = this.parentOf(code);
    if (parent?.type === "MethodDefinition")
      return parent.kind === "method" && parent.key.type === "PrivateIdentifier";
    if (parent?.type === "VariableDeclarator") return this.definitionOf(parent.id) === code;
    return code.type === "FunctionDeclaration" && code.id !== null && this.definitionOf(code.id) === code;
  }

  #privateMethod({ name }: PrivateIdentifier, use: AnyNode): FunctionNode | undefined {
    for (let owner = this.enclosing(use, isClassNode); owner; owner = this.enclosing(owner, isClassNode)) {
      for (const member of owner.body.body) {
        if (
          member.type === "StaticBlock" ||
          member.key.type !== "PrivateIdentifier" ||
          member.key.name !== name
        )
          continue;
        return member.type === "MethodDefinition" && member.kind === "method" ? member.value : undefined;
      }
    }
    return undefined;
  }
}
