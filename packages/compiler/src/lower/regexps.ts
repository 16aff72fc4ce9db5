import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { type CompiledPattern, compilePattern, escapeSource } from "../../builtins/shared/regexp/compile.js";
import { END_OF_POINTS } from "../../builtins/shared/regexp/point-sets.js";
import { describe } from "../frontend/syntax.js";
import type { Value } from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import { refusals } from "../refusals.js";
import type { Context } from "./context.js";

const properties = new Map<string, number[]>();

/** Asks the Node that runs the build for the boundaries of a Unicode property. */
function lookUpProperty(property: string): number[] {
  return getOrCreate(properties, property, () => {
    const test = new RegExp(`\\p{${property}}`, "u");
    const boundaries: number[] = [];
    for (let point = 0; point <= END_OF_POINTS; point++) {
      const isMember = point < END_OF_POINTS && test.test(String.fromCodePoint(point));
      if (isMember !== (boundaries.length % 2 === 1)) boundaries.push(point);
    }
    return boundaries;
  });
}

/** Node's complaint, if it has one. */
function faultIn(source: string, flags: string): string | undefined {
  try {
    new RegExp(source, flags);
    return undefined;
  } catch (error) {
    return (error as SyntaxError).message;
  }
}

const CLASS = /\\.|\[((?:\\.|[^\]\\])*)\]/gs;

/** Whether the v flag means what u does: no class has a set operation or strings, and letter case counts. */
function isPlainWithSets(source: string, flags: string): boolean {
  const classes = [...source.matchAll(CLASS)].map(([, members = ""]) => members.replace(/\\./gs, "_"));
  const hasOperations = classes.some((members) => /\[|--|&&/.test(members));
  return !flags.includes("i") && !hasOperations && faultIn(source, "u") === undefined;
}

/** The pattern is compiled now, so that firmware needs only the matcher. */
export function lowerRegExp(cx: Context, source: string, flags: string): Value {
  const hasSets = flags.includes("v") && isPlainWithSets(source, flags);
  let pattern: CompiledPattern;
  try {
    pattern = compilePattern(source, hasSets ? flags.replace("v", "u") : flags, lookUpProperty);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return cx.refuse(refusals.pattern(error.message.slice(error.message.lastIndexOf(": ") + 2)));
  }
  const { code, groupCount, names, foldsCase, hasIndices } = pattern;
  return cx.support(
    "regExpLiteral",
    cx.constant(escapeSource(source)),
    cx.constant(code),
    cx.constant(groupCount),
    names ? cx.emit({ op: "newArray" }, ...names.map((name) => cx.constant(name))) : cx.constant(undefined),
    cx.constant(foldsCase),
    cx.constant(hasIndices),
    cx.constant(hasSets),
  );
}

function textOf(node: AnyNode): string | undefined {
  if (node.type === "TaggedTemplateExpression") {
    const { tag, quasi } = node;
    return describe(tag) === "String.raw" && quasi.expressions.length === 0
      ? quasi.quasis[0].value.raw
      : undefined;
  }
  if (node.type === "Literal" && typeof node.value === "string") return node.value;
  const isPlain = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0].value.cooked ?? undefined) : undefined;
}

/** Treats `new RegExp("a+", "g")` as a literal. If it is malformed, it throws when it runs. */
export function lowerConstantRegExp(cx: Context, node: CallExpression | NewExpression): Value | undefined {
  if (!cx.isGlobal(node.callee, "RegExp")) return undefined;
  const texts = node.arguments.map(textOf);
  if (texts.includes(undefined)) return undefined;
  const [source = "", flags = ""] = texts;
  const fault = faultIn(source, flags);
  return fault === undefined
    ? lowerRegExp(cx, source, flags)
    : cx.support("raiseSyntaxError", cx.constant(fault));
}
