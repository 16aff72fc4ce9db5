import { isBuiltin } from "node:module";
import type { AnyNode, CallExpression, Identifier, ObjectExpression, VariableDeclarator } from "acorn";
import type { Refusal } from "../diagnostics.js";
import { refusals } from "../refusals.js";
import type { Source } from "./source.js";

// esbuild writes some features as calls to helpers of its own, which use what we do not compile.

const HELPER_NAME = /^__[a-z]/;

export function declaratorOf(statement: AnyNode): (VariableDeclarator & { id: Identifier }) | undefined {
  const declarator = statement.type === "VariableDeclaration" ? statement.declarations[0] : undefined;
  return declarator?.id.type === "Identifier"
    ? (declarator as VariableDeclarator & { id: Identifier })
    : undefined;
}

function isCallTo(node: AnyNode, name: string): node is CallExpression {
  return node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === name;
}

/** The literal of each module's namespace, by the name of its variable. */
export type Namespaces = Map<string, AnyNode>;

/** Turns `var ns = {}; __export(ns, { name: () => value })` into an object literal with getters. */
function foldNamespace(statement: AnyNode, previous: AnyNode | undefined, found: Namespaces): boolean {
  const declarator = previous && declaratorOf(previous);
  if (statement.type !== "ExpressionStatement" || !isCallTo(statement.expression, "__export") || !declarator)
    return false;
  const members = statement.expression.arguments[1] as ObjectExpression;
  for (const member of members.properties) if (member.type === "Property") member.kind = "get";
  declarator.init = members;
  found.set(declarator.id.name, members);
  return true;
}

/** That of a module with no exports gets no call of `__export`. */
function findEmptyNamespace(source: Source, statement: AnyNode, found: Namespaces): void {
  const { id, init } = declaratorOf(statement) ?? {};
  if (init?.type !== "ObjectExpression" || init.properties.length > 0 || !id?.name.match(/_exports\d*$/))
    return;
  if (source.isMadeUp(id, "_exports")) found.set(id.name, init);
}

/** Takes the helpers out of a bundle, and gives their names. What still calls one is refused. */
export function removeHelpers(source: Source): { helpers: Set<string>; namespaces: Namespaces } {
  const helpers = new Set<string>();
  const namespaces: Namespaces = new Map();
  source.program.body = source.program.body.filter((statement, position, all) => {
    const name = declaratorOf(statement)?.id.name ?? "";
    if (HELPER_NAME.test(name) && statement.start < source.filesStart) helpers.add(name);
    findEmptyNamespace(source, statement, namespaces);
    return (
      !helpers.has(name) &&
      !(helpers.has("__export") && foldNamespace(statement, all[position - 1], namespaces))
    );
  });
  return { helpers, namespaces };
}

/** Why a use of a helper is refused. */
export function refusalForHelper(name: string, call?: CallExpression): Refusal {
  if (name !== "__require")
    return refusals.syntax(/decorat|Initializers/.test(name) ? "a decorator" : "this construct");
  const path = call?.arguments[0];
  const isOfNode = path?.type === "Literal" && typeof path.value === "string" && isBuiltin(path.value);
  return isOfNode ? refusals.nodeModule(String(path.value)) : refusals.dynamicRequire;
}
