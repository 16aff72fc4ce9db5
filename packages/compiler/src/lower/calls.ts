import type { AnyNode, CallExpression, NewExpression, TaggedTemplateExpression } from "acorn";
import { INTRINSICS_MODULE } from "../frontend/bundle.js";
import { refusalForHelper } from "../frontend/bundler-helpers.js";
import { describe } from "../frontend/syntax.js";
import { ARGUMENT_COUNT, type Global, type Value } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import { refusals } from "../refusals.js";
import { shortCircuit } from "./conditions.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { readUndeclared, requireNodeModule } from "./global-names.js";
import { lowerArray } from "./literals.js";
import { leaveChainIfNullish, lowerChain, lowerMember, readMember, staticKey } from "./members.js";
import { lowerRoundedQuotient } from "./operators.js";
import { lowerRangeCopy } from "./range-copies.js";
import { lowerConstantRegExp } from "./regexps.js";

interface Callee {
  callee: Value;
  receiver: Value;
  method?: Key;
}

function lowerArguments(cx: Context, nodes: AnyNode[]): { args: Value[]; spread: boolean } {
  const { at } = cx;
  const spread = nodes.some(({ type }) => type === "SpreadElement");
  const args = spread ? [lowerArray(cx, nodes)] : nodes.map((node) => lowerExpression(cx, node));
  cx.at = at;
  return { args, spread };
}

export function lowerCallee(cx: Context, node: AnyNode, isOptional = false): Callee {
  if (node.type === "ChainExpression") {
    const receiver = cx.newLocal(cx.constant(undefined));
    const callee = lowerChain(cx, () => {
      const inner = lowerCallee(cx, node.expression);
      cx.write(receiver, inner.receiver);
      return inner.callee;
    });
    return { callee, receiver: cx.read(receiver) };
  }
  if (node.type !== "MemberExpression")
    return { callee: lowerExpression(cx, node), receiver: cx.constant(undefined) };
  const member = lowerMember(cx, node);
  const callee = readMember(cx, member, !isOptional);
  if (member.receiver !== undefined) return { callee, receiver: member.receiver };
  return { callee, receiver: member.object, method: staticKey(cx, node.property, node.computed) };
}

/** The intrinsic that a callee names. The few built-ins here are known to the analysis by the same names. */
function intrinsicNamed(cx: Context, { callee, arguments: args }: CallExpression): string | undefined {
  // The snippets of the front end name one so.
  if (callee.type === "Identifier" && callee.name.startsWith("%")) return callee.name.slice(1);
  const imported = callee.type === "Identifier" ? cx.bindingOf(callee)?.imported : undefined;
  if (imported?.module === INTRINSICS_MODULE) return imported.name;
  if (callee.type !== "MemberExpression") return undefined;
  const name = staticKey(cx, callee.property, callee.computed);
  if (cx.isGlobal(callee.object, "__native") && name === "callC") return name;
  if (args.length !== 1 || args[0].type === "SpreadElement") return undefined;
  if (cx.isGlobal(callee.object, "Array") && name === "isArray") return name;
  const dividesAndRounds = args[0].type === "BinaryExpression" && args[0].operator === "/";
  return cx.isGlobal(callee.object, "Math") && dividesAndRounds && (name === "floor" || name === "trunc")
    ? name
    : undefined;
}

function lowerIntrinsic(cx: Context, name: string, nodes: AnyNode[]): Value {
  if (name === "argumentCount") return cx.emit({ op: "parameter", index: ARGUMENT_COUNT });
  if (name === "callWith") {
    const [callee, receiver] = nodes.slice(0, 2).map((node) => lowerExpression(cx, node));
    const { args, spread } = lowerArguments(cx, nodes.slice(2));
    return cx.emit({ op: "call", spread, label: describe(nodes[0]) }, callee, receiver, ...args);
  }
  if (name === "floor" || name === "trunc") {
    const quotient = lowerRoundedQuotient(cx, nodes[0], name === "floor" ? "floorDivide" : "truncateDivide");
    // Bigints divide, but Math takes none.
    if (quotient !== undefined) return cx.unit.source.isBuiltin ? quotient : cx.unary("+", quotient);
  }
  return cx.intrinsic(name, ...lowerArguments(cx, nodes).args);
}

/** `Function("return this")()`, with or without `new`. */
function findsGlobalObject(cx: Context, { callee }: CallExpression): boolean {
  if (callee.type !== "CallExpression" && callee.type !== "NewExpression") return false;
  const [text, ...others] = callee.arguments;
  const returnsThis = text?.type === "Literal" && /^return this;?$/.test(String(text.value));
  return cx.isGlobal(callee.callee, "Function") && returnsThis && others.length === 0;
}

export function lowerCall(cx: Context, node: CallExpression): Value {
  if (node.callee.type === "Super") {
    const { args, spread } = lowerArguments(cx, node.arguments);
    return callSuper(cx, args, spread);
  }
  if (node.callee.type === "Identifier" && cx.unit.prepared.helpers.has(node.callee.name)) {
    const [path] = node.arguments;
    const isRequire = node.callee.name === "__require" && path?.type === "Literal";
    const module = isRequire ? requireNodeModule(cx, path.value) : undefined;
    return module ?? cx.refuse(refusalForHelper(node.callee.name, node));
  }
  const regExp = lowerConstantRegExp(cx, node);
  if (regExp !== undefined) return regExp;
  if (findsGlobalObject(cx, node)) return readUndeclared(cx, "globalThis");
  const intrinsic = intrinsicNamed(cx, node);
  if (intrinsic !== undefined) return lowerIntrinsic(cx, intrinsic, node.arguments);
  const copy = lowerRangeCopy(cx, node);
  if (copy !== undefined) return copy;
  const { callee, receiver, method } = lowerCallee(cx, node.callee, node.optional);
  const target = node.optional ? leaveChainIfNullish(cx, callee) : callee;
  const { args, spread } = lowerArguments(cx, node.arguments);
  return cx.emit({ op: "call", spread, label: describe(node.callee), method }, target, receiver, ...args);
}

export function callSuper(cx: Context, args: Value[], spread: boolean): Value {
  if (cx.construction === undefined) return cx.refuse(refusals.nestedSuperCall);
  const { callee, receiver, ready, initializeFields } = cx.construction;
  cx.emit({ op: "superCall", spread }, cx.intrinsic("prototypeOf", callee), receiver, ...args);
  cx.when(cx.intrinsic("isPresent", cx.read(ready)), () => {
    cx.support("raiseReferenceError", cx.constant("Super constructor may only be called once"));
  });
  cx.write(ready, cx.constant(true));
  initializeFields();
  return receiver;
}

export function lowerNew(cx: Context, node: NewExpression, single: boolean): Value {
  const regExp = lowerConstantRegExp(cx, node);
  if (regExp !== undefined) return regExp;
  const callee = lowerExpression(cx, node.callee);
  const { args, spread } = lowerArguments(cx, node.arguments);
  return cx.emit({ op: "construct", spread, label: describe(node.callee), single }, callee, ...args);
}

export function lowerTaggedTemplate(cx: Context, { tag, quasi }: TaggedTemplateExpression): Value {
  const { callee, receiver, method } = lowerCallee(cx, tag);
  const global: Global = { name: "templateStrings", before: "undefined", isBuiltin: false };
  const strings = shortCircuit(cx, "??", cx.emit({ op: "readGlobal", global }), () => {
    const [cooked, raw] = (["cooked", "raw"] as const).map((form) => {
      const parts = quasi.quasis.map(({ value }) => cx.constant(value[form] ?? undefined));
      return cx.emit({ op: "newArray" }, ...parts);
    });
    const created = cx.support("templateStrings", cooked, raw);
    cx.emit({ op: "writeGlobal", global }, created);
    return created;
  });
  return cx.call(
    callee,
    receiver,
    [strings, ...lowerArguments(cx, quasi.expressions).args],
    describe(tag),
    method,
  );
}
