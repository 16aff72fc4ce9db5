import type { AnyNode, Program } from "acorn";
import { getOrCreate } from "../memoize.js";
import { replace } from "./snippets.js";
import { walk } from "./syntax.js";

/** The top-level statements that mention each of those names. */
function mentionsOf(names: string[], body: AnyNode[]): Map<string, AnyNode[]> {
  const mentions = new Map<string, AnyNode[]>();
  for (const statement of body) {
    walk(statement, (node) => {
      if (node.type === "Identifier" && names.includes(node.name))
        getOrCreate(mentions, node.name, () => []).push(statement);
    });
  }
  return mentions;
}

function fillsNamespace(statement: AnyNode): boolean {
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  return (
    call?.type === "CallExpression" && call.callee.type === "Identifier" && call.callee.name === "__export"
  );
}

/** The root module exports the namespaces of others only to keep them in the bundle. This takes those out again. */
export function dropKeptNamespaces(program: Program): void {
  const exports = program.body.find((node) => node.type === "ExportNamedDeclaration");
  if (exports === undefined) return;
  const dropped = new Set<AnyNode>([exports]);
  const names = exports.specifiers.flatMap(({ local }) => (local.type === "Identifier" ? local.name : []));
  const others = program.body.filter((node) => node !== exports);
  for (const [declaration, ...uses] of mentionsOf(names, others).values()) {
    if (declaration.type !== "VariableDeclaration" || declaration.declarations.length > 1) continue;
    if (!uses.every(fillsNamespace)) continue;
    const [{ init }] = declaration.declarations;
    const { start, end } = declaration;
    if (init?.type === "ObjectExpression") for (const node of [declaration, ...uses]) dropped.add(node);
    // `var kept = __toESM(require_main())` still has to run the module.
    if (init?.type === "CallExpression" && init.arguments[0]?.type === "CallExpression")
      replace(declaration, { type: "ExpressionStatement", expression: init.arguments[0], start, end });
  }
  program.body = program.body.filter((node) => !dropped.has(node));
}
