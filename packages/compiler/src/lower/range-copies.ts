import type { AnyNode, CallExpression } from "acorn";
import { describe } from "../frontend/syntax.js";
import type { Value } from "../ir/ir.js";
import { lowerCallee } from "./calls.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { staticKey } from "./members.js";

function callsMethod(cx: Context, node: AnyNode | undefined, name: string): node is CallExpression {
  if (node?.type !== "CallExpression" || node.optional) return false;
  const { callee, arguments: args } = node;
  if (callee.type !== "MemberExpression" || callee.object.type === "Super") return false;
  const hasPlainArguments = args.length <= 2 && args.every(({ type }) => type !== "SpreadElement");
  return hasPlainArguments && staticKey(cx, callee.property, callee.computed) === name;
}

/** `target.set(source.subarray(start, end), offset)` makes no view if the two are plain typed arrays of one kind. */
export function lowerRangeCopy(cx: Context, node: CallExpression): Value | undefined {
  const [inner, ...offsetNodes] = node.arguments;
  if (!callsMethod(cx, node, "set") || !callsMethod(cx, inner, "subarray")) return undefined;
  const { at } = cx;
  const { callee: set, receiver: target } = lowerCallee(cx, node.callee);
  const { callee: subarray, receiver: source } = lowerCallee(cx, inner.callee);
  const bounds = inner.arguments.map((bound) => lowerExpression(cx, bound));
  const [start, end] = [0, 1].map((position) => bounds[position] ?? cx.constant(undefined));

  cx.at = at;
  const isDirect = cx.support("needsNoView", target, set, source, subarray, start, end);
  const view = cx.newLocal(cx.constant(undefined));
  cx.when(cx.unary("!", isDirect), () => {
    cx.write(view, cx.call(subarray, source, bounds, describe(inner.callee), "subarray"));
  });
  const offsets = offsetNodes.map((offset) => lowerExpression(cx, offset));

  cx.at = at;
  const result = cx.newLocal(cx.constant(undefined));
  cx.when(
    isDirect,
    () => cx.support("setFromRange", target, source, start, end, ...offsets),
    () => cx.write(result, cx.call(set, target, [cx.read(view), ...offsets], describe(node.callee), "set")),
  );
  return cx.read(result);
}
