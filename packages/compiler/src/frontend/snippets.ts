import { type AnyNode, type ExpressionStatement, parse } from "acorn";
import { childrenOf } from "./syntax.js";

/** What stands for the identifiers of a snippet: another name, which may be any text, or a node. */
export type Holes = Record<string, string | AnyNode>;

/** Turns a node into another, for whatever holds it. */
export function replace(node: AnyNode, replacement: AnyNode): void {
  const copy = { ...replacement };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, copy);
}

function fill(node: AnyNode, at: number, holes: Holes): void {
  Object.assign(node, { start: at, end: at });
  for (const child of childrenOf(node)) fill(child, at, holes);
  if (node.type !== "Identifier" || !Object.hasOwn(holes, node.name)) return;
  const filling = holes[node.name];
  if (typeof filling === "string") node.name = filling;
  else replace(node, filling);
}

/** Syntax of the compiler's own, all of which counts as written at one offset. */
export function statements(text: string, at: number, holes: Holes = {}): AnyNode[] {
  const program = parse(text, { ecmaVersion: "latest", sourceType: "module" });
  fill(program, at, holes);
  return program.body;
}

export function expression(text: string, at: number, holes: Holes = {}): AnyNode {
  return (statements(`(${text})`, at, holes)[0] as ExpressionStatement).expression;
}
