import type { AnyNode, FunctionDeclaration } from "acorn";
import { walk } from "./syntax.js";

function namesMentionedIn(node: AnyNode): Set<string> {
  const names = new Set<string>();
  walk(node, (inner) => {
    if (inner.type === "Identifier") names.add(inner.name);
  });
  return names;
}

/**
 * A function that a block declares need not exist until a statement can reach it. Made that late, it finds more of its
 * variables initialized, so they need no box and no test. Gives those to make before each statement, callees first.
 */
export function findLateFunctions(statements: AnyNode[]): Map<AnyNode, FunctionDeclaration[]> {
  const declarations = statements.filter(
    (node): node is FunctionDeclaration => node.type === "FunctionDeclaration",
  );
  const waiting = new Map(declarations.map((declaration) => [declaration.id.name, declaration]));
  const late = new Map<AnyNode, FunctionDeclaration[]>();
  if (waiting.size < declarations.length) return late;

  function reachedFrom(node: AnyNode): FunctionDeclaration[] {
    return [...namesMentionedIn(node)].flatMap((name) => {
      const declaration = waiting.get(name);
      waiting.delete(name);
      return declaration ? [...reachedFrom(declaration), declaration] : [];
    });
  }
  for (const statement of statements) {
    if (waiting.size > 0 && statement.type !== "FunctionDeclaration")
      late.set(statement, reachedFrom(statement));
  }
  return late;
}
