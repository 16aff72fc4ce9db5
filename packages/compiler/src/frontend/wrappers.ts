import type { AnyNode, CallExpression } from "acorn";
import { isFunctionNode, memberName } from "./syntax.js";

function isPlainFunction(node: AnyNode): boolean {
  return isFunctionNode(node) && !node.async && !node.generator;
}

/**
 * The functions that a call seems to run once: that of `(function () {})()` or `(function () {}).call(this)`, and
 * those passed to it, as a UMD wrapper is passed its factory. The call graph shows later whether they do.
 */
export function wrappersIn({ callee, arguments: args }: CallExpression): AnyNode[] {
  const isBorrowed =
    callee.type === "MemberExpression" && ["call", "apply"].includes(memberName(callee) ?? "");
  const target = isBorrowed ? callee.object : callee;
  return isPlainFunction(target) ? [target, ...args.filter(isPlainFunction)] : [];
}
