// A loop that copies properties may hold each value in a variable first: `value = source[key]; target[key] = value`.

import type { AnyNode, BlockStatement, Identifier } from "acorn";
import { replace, statements } from "./snippets.js";
import { isFunctionNode, isNamed, walk } from "./syntax.js";
import type { Variables } from "./variables.js";

/** A statement of a block that gives a variable its value. */
export interface HeldValue {
  block: BlockStatement;
  statement: AnyNode;
  name: Identifier;
  value: AnyNode;
}

function assignedBy(statement: AnyNode): [AnyNode, AnyNode | null | undefined] | undefined {
  if (statement.type === "VariableDeclaration" && statement.declarations.length === 1)
    return [statement.declarations[0].id, statement.declarations[0].init];
  if (statement.type !== "ExpressionStatement") return undefined;
  const { expression } = statement;
  const isAssignment = expression.type === "AssignmentExpression" && expression.operator === "=";
  return isAssignment ? [expression.left, expression.right] : undefined;
}

function countMentions(roots: AnyNode[], name: string, entersFunctions: boolean): number {
  let count = 0;
  for (const root of roots) {
    walk(root, (node) => {
      if (isNamed(node, name)) count++;
      return entersFunctions || !isFunctionNode(node);
    });
  }
  return count;
}

function isBlockScoped(statement: AnyNode): boolean {
  return statement.type === "VariableDeclaration" && statement.kind !== "var";
}

/** Whether only the rest of its block mentions the variable, and no closure does. */
function staysInBlock({ block, statement, name }: HeldValue, variables: Variables): boolean {
  if (isBlockScoped(statement)) return true;
  const variable = variables.find(name);
  const [declaration, ...others] = variable?.declarations ?? [];
  if (variable === undefined || others.length > 0 || declaration.type !== "VariableDeclarator") return false;
  const declaresItself = statement.type === "VariableDeclaration";
  if (!declaresItself && declaration.init) return false;
  const later = block.body.slice((block.body as AnyNode[]).indexOf(statement) + 1);
  const expected = countMentions(later, name.name, false) + (declaresItself ? 1 : 2);
  return countMentions([variable.owner], name.name, true) === expected;
}

/** The variables of a loop's body that start as a value which passes the test, and do not outlast their block. */
export function findHeldValues(
  body: AnyNode,
  isWanted: (value: AnyNode) => boolean,
  variables: Variables,
): HeldValue[] {
  const found: HeldValue[] = [];
  walk(body, (block) => {
    if (block.type !== "BlockStatement") return !isFunctionNode(block);
    for (const statement of block.body) {
      const [name, value] = assignedBy(statement) ?? [];
      if (name?.type === "Identifier" && value && isWanted(value))
        found.push({ block, statement, name, value });
    }
    return true;
  });
  return found.filter((held) => staysInBlock(held, variables));
}

/** Gives the block a variable of its own, so that each copy of the loop's body has one. */
export function declareInBlock({ statement, name, value }: HeldValue): void {
  if (isBlockScoped(statement)) return;
  replace(statement, statements("let NAME = VALUE", statement.start, { NAME: name.name, VALUE: value })[0]);
}
