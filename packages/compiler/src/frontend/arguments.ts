import type { AnyNode } from "acorn";
import type { Binding, Scope } from "./binding.js";
import type { FunctionNode } from "./syntax.js";
import {
  assignsAny,
  childrenOf,
  describe,
  isFunctionNode,
  isNamed,
  memberName,
  namesIn,
  targetsOf,
} from "./syntax.js";

/** What a function's uses of `arguments` need. Most need no object. */
export interface ArgumentsUse {
  /** The uses that are `arguments.length` or such as `arguments[0]`, and the hidden parameter that each means. */
  direct: Map<AnyNode, "count" | number>;
  /** For the other uses: an array will do wherever nothing can tell it from the real object. */
  form: "none" | "array" | "object";
  /** In sloppy mode its elements are the parameters. */
  isAliased: boolean;
  /** So an assignment to a parameter must also change it. */
  mirrors: boolean;
  /** A use that changes it while it is aliased, or that is `arguments.callee`. */
  refused: AnyNode | undefined;
}

type Role = "count" | "slot" | "read" | "rearranged" | "written" | "escapes" | "callee";

const MAX_SLOTS = 16;
const READERS = ["slice", "join", "indexOf", "lastIndexOf", "includes"];
const VISITORS = ["forEach", "map", "filter", "reduce", "some", "every"];
const CHANGERS = ["shift", "unshift", "pop", "push", "splice", "sort", "reverse"];

/** The method in `Array.prototype.slice.call` or `[].slice.call`, and the same with `apply`. */
function borrowedMethod(callee: AnyNode): string {
  if (callee.type !== "MemberExpression" || !["call", "apply"].includes(memberName(callee) ?? "")) return "";
  if (callee.object.type !== "MemberExpression") return "";
  const owner = callee.object.object;
  const isPrototype = owner.type === "MemberExpression" && isNamed(owner.object, "Array");
  return isPrototype || owner.type === "ArrayExpression" ? (memberName(callee.object) ?? "") : "";
}

function slotOf(node: AnyNode): number | undefined {
  const index = node.type === "MemberExpression" && node.property.type === "Literal" && node.property.value;
  return typeof index === "number" && Number.isInteger(index) && index < MAX_SLOTS ? index : undefined;
}

/** A callback gets the list itself after an element and its index. */
function ignoresList(callback: AnyNode | undefined): boolean {
  if (callback === undefined || !isFunctionNode(callback) || findUses(callback).length > 0) return false;
  return callback.params.length <= 2 && callback.params.every(({ type }) => type !== "RestElement");
}

function roleOf(use: AnyNode, parent: AnyNode, grandparent: AnyNode | undefined): Role {
  if (parent.type === "MemberExpression" && parent.object === use) {
    const name = memberName(parent);
    if (name === "callee") return "callee";
    if (targetsOf(grandparent).includes(parent)) return "written";
    if (name !== undefined) return name === "length" ? "count" : "escapes";
    const isCalled = grandparent?.type === "CallExpression" && grandparent.callee === parent;
    return slotOf(parent) === undefined || isCalled ? "read" : "slot";
  }
  if (parent.type === "SpreadElement" || parent.type === "ForOfStatement") return "read";
  if (parent.type !== "CallExpression") return "escapes";
  const { callee, arguments: args } = parent;
  if (args[1] === use && (memberName(callee) === "apply" || describe(callee) === "Reflect.construct"))
    return "read";
  if (args[0] !== use || callee.type !== "MemberExpression") return "escapes";
  if (isNamed(callee.object, "Array") && memberName(callee) === "from") return "read";
  if (READERS.includes(borrowedMethod(callee))) return "read";
  if (VISITORS.includes(borrowedMethod(callee)) && ignoresList(args[1])) return "read";
  return CHANGERS.includes(borrowedMethod(callee)) ? "rearranged" : "escapes";
}

/** Each use as its parent node, and what that does with it. */
function findUses(owner: FunctionNode): [AnyNode, Role][] {
  const uses: [AnyNode, Role][] = [];
  function visit(node: AnyNode, parent?: AnyNode): void {
    const isKeyed = (node.type === "Property" || node.type === "MemberExpression") && !node.computed;
    const label = isKeyed ? (node.type === "Property" ? node.key : node.property) : undefined;
    for (const child of childrenOf(node)) {
      if (child === label || child.type === "FunctionExpression" || child.type === "FunctionDeclaration")
        continue;
      if (isNamed(child, "arguments")) uses.push([node, roleOf(child, node, parent)]);
      else visit(child, node);
    }
  }
  visit(owner);
  return uses;
}

export function studyArguments(node: FunctionNode, isSloppy: boolean): ArgumentsUse | undefined {
  const uses = findUses(node);
  if (uses.length === 0) return undefined;
  const has = (...roles: Role[]): boolean => uses.some(([, role]) => roles.includes(role));
  const isAliased =
    isSloppy && node.params.length > 0 && node.params.every(({ type }) => type === "Identifier");
  const names = node.params.flatMap(namesIn).map(({ name }) => name);
  const mirrors = isAliased && has("slot", "read", "escapes") && assignsAny(node.body, names);
  const forbidden: Role[] = isAliased ? ["callee", "written", "rearranged"] : ["callee"];

  const direct = new Map<AnyNode, "count" | number>();
  const mayChange = !isAliased && has("rearranged", "written", "escapes");
  for (const [use, role] of mayChange ? [] : uses) {
    if (role === "count") direct.set(use, "count");
    if (role === "slot" && !mirrors) direct.set(use, slotOf(use) as number);
  }
  let form: ArgumentsUse["form"] = direct.size === uses.length ? "none" : "array";
  if (has("written", "escapes")) form = "object";
  return {
    direct,
    form,
    isAliased,
    mirrors,
    refused: uses.find(([, role]) => forbidden.includes(role))?.[0],
  };
}

export function hiddenName(meaning: "count" | number): string {
  return `%argument ${meaning}`;
}

/** Adds to a function's parameters the names that its uses of `arguments` need. */
export function declareArguments(node: FunctionNode, use: ArgumentsUse, parameters: Scope): void {
  for (const slot of new Set(use.direct.values()))
    if (slot !== "count") parameters.declare(hiddenName(slot), "const", 0);
  const count = parameters.declare(hiddenName("count"), "const", 0);
  if (use.form === "none") return;
  const list = parameters.declare("arguments", "const", 0);
  if (!use.mirrors) return;
  for (const [index, { name }] of node.params.flatMap(namesIn).entries()) {
    (parameters.names.get(name) as Binding).mirror = { list, count, index };
  }
}
