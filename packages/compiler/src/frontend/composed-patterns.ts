// Only the build can compile `\p{…}` and the v flag, so a pattern that has one is put together now, if its parts are constants.

import type { AnyNode, Identifier, TemplateLiteral } from "acorn";
import { expression, replace } from "./snippets.js";
import { describe, isFunctionNode, isNamed, memberName, walk } from "./syntax.js";
import type { Variables } from "./variables.js";

class Constants {
  constructor(
    readonly variables: Variables,
    /** The function that the pattern stands in, or the program. */
    readonly owner: AnyNode,
  ) {}

  textOf(node: AnyNode | undefined): string | undefined {
    switch (node?.type) {
      case "Literal":
        return typeof node.value === "string" ? node.value : undefined;
      case "Identifier":
        return this.textOf(this.#valueOf(node));
      case "BinaryExpression":
        return node.operator === "+" ? joined([this.textOf(node.left), this.textOf(node.right)]) : undefined;
      case "TemplateLiteral":
        return this.#filled(node, "cooked");
      case "TaggedTemplateExpression":
        return describe(node.tag) === "String.raw" ? this.#filled(node.quasi, "raw") : undefined;
      case "MemberExpression": {
        const object = node.object.type === "Identifier" ? this.#valueOf(node.object) : node.object;
        return memberName(node) === "source" && object?.type === "Literal"
          ? object.regex?.pattern
          : undefined;
      }
      default:
        return undefined;
    }
  }

  #filled({ quasis, expressions }: TemplateLiteral, form: "raw" | "cooked"): string | undefined {
    const fillings = [...expressions.map((one) => this.textOf(one)), ""];
    return joined(quasis.flatMap(({ value }, index) => [value[form] ?? undefined, fillings[index]]));
  }

  /** Only for a variable that is sure to have its one value by then. */
  #valueOf(name: Identifier): AnyNode | undefined {
    const variable = this.variables.find(name);
    if (variable?.owner !== this.owner || variable.writes.length > 0) return undefined;
    const [declarator, ...others] = variable.declarations;
    if (declarator.type !== "VariableDeclarator" || others.length > 0) return undefined;
    const isUnconditional = statementsOf(this.owner).some(
      (statement) => statement.type === "VariableDeclaration" && statement.declarations.includes(declarator),
    );
    const isReady = isUnconditional && declarator.id.type === "Identifier" && declarator.end <= name.start;
    return isReady ? (declarator.init ?? undefined) : undefined;
  }
}

function statementsOf(owner: AnyNode): AnyNode[] {
  if (owner.type === "Program") return owner.body;
  return isFunctionNode(owner) && owner.body.type === "BlockStatement" ? owner.body.body : [];
}

function joined(parts: (string | undefined)[]): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join("");
}

export function foldComposedPatterns(owner: AnyNode, variables: Variables): void {
  const constants = new Constants(variables, owner);
  walk(owner, (node) => {
    if (node !== owner && isFunctionNode(node)) {
      foldComposedPatterns(node, variables);
      return false;
    }
    if (node.type !== "NewExpression" || !isNamed(node.callee, "RegExp")) return true;
    const [source, flags] = node.arguments.map((argument) => constants.textOf(argument));
    if (source === undefined || flags === undefined) return true;
    if (!flags.includes("v") && !/\\p\{/i.test(source)) return true;
    replace(node.arguments[0], expression(JSON.stringify(source), node.start));
    replace(node.arguments[1], expression(JSON.stringify(flags), node.start));
    return false;
  });
}
