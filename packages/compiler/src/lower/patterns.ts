import type { ArrayPattern, AssignmentExpression, ObjectPattern, Pattern } from "acorn";
import type { Template, Value } from "../ir/ir.js";
import { initialize, nameOf } from "./bindings.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { Iteration } from "./iteration.js";
import { lowerNamed } from "./literals.js";
import { lowerKey, lowerPlace } from "./members.js";

export type BindingMode = "initialize" | "assign";

export function bindPattern(cx: Context, pattern: Pattern, value: Value, mode: BindingMode): void {
  bindLazily(cx, pattern, () => value, mode);
}

/** A target such as `a[i++]` is evaluated before the value that goes there. */
function bindLazily(cx: Context, pattern: Pattern, produce: () => Value, mode: BindingMode): void {
  cx.at = pattern.start;
  if (pattern.type === "AssignmentPattern") {
    const name = pattern.left.type === "Identifier" ? nameOf(cx, pattern.left) : "";
    bindLazily(
      cx,
      pattern.left,
      () => withDefault(cx, produce(), () => lowerNamed(cx, pattern.right, name)),
      mode,
    );
  } else if (pattern.type === "ArrayPattern") {
    bindArray(cx, pattern, produce(), mode);
  } else if (pattern.type === "ObjectPattern") {
    bindObject(cx, pattern, produce(), mode);
  } else if (pattern.type === "Identifier" && mode === "initialize") {
    initialize(cx, pattern, produce());
  } else {
    lowerPlace(cx, pattern).write(produce());
  }
}

function withDefault(cx: Context, value: Value, fallback: () => Value): Value {
  const result = cx.newLocal();
  const missing = cx.constant(undefined);
  cx.when(
    cx.binary("===", value, missing),
    () => cx.write(result, fallback()),
    () => cx.write(result, cx.refine(value, { kind: "equals" }, false, missing)),
  );
  return cx.read(result);
}

function bindObject(cx: Context, pattern: ObjectPattern, source: Value, mode: BindingMode): void {
  cx.when(cx.unary("nullish", source), () => {
    cx.support("raiseTypeError", cx.constant("Cannot destructure null or undefined"));
  });
  const object = cx.refine(source, { kind: "nullish" }, false);
  const taken: Value[] = [];
  function remainder(): Value {
    const template: Template = { kind: "object", name: "Object", fields: [] };
    const rest = cx.emit({ op: "allocate", template, single: false });
    cx.emit({ op: "copyProperties" }, rest, object, ...taken);
    return rest;
  }
  for (const property of pattern.properties) {
    if (property.type === "RestElement") {
      bindLazily(cx, property.argument, remainder, mode);
    } else {
      const key = cx.unary("toKey", lowerKey(cx, property.key, property.computed));
      taken.push(key);
      bindLazily(cx, property.value, () => cx.emit({ op: "get" }, object, key), mode);
    }
  }
}

function bindArray(cx: Context, pattern: ArrayPattern, source: Value, mode: BindingMode): void {
  const iteration = new Iteration(cx, source);
  const done = cx.newLocal(cx.constant(false));

  /** Takes one value, or all that are left. */
  function take(use: (value: Value) => void, how: "one" | "skip" | "all"): void {
    const all = how === "all";
    const [step, finished, after] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
    cx.end("branch", cx.read(done), finished, step);
    cx.start(step);
    use(iteration.next(finished, how === "skip"));
    cx.jump(all ? step : after);
    cx.start(finished);
    cx.write(done, cx.constant(true));
    if (!all) use(cx.constant(undefined));
    cx.continueIn(after);
  }
  function takeOne(): Value {
    const element = cx.newLocal();
    take((value) => cx.write(element, value), "one");
    return cx.read(element);
  }
  function takeRest(): Value {
    const rest = cx.emit({ op: "newArray" });
    take((value) => cx.intrinsic("appendElement", rest, value), "all");
    return rest;
  }

  iteration.protect(() => {
    for (const element of pattern.elements) {
      if (element === null) take(() => {}, "skip");
      else if (element.type === "RestElement") bindLazily(cx, element.argument, takeRest, mode);
      else bindLazily(cx, element, takeOne, mode);
    }
  });
}

/** Lowers `[a, b] = [b, a]` with no array, if that is the form of the assignment. */
export function lowerSwap(cx: Context, { left, right }: AssignmentExpression): boolean {
  if (left.type !== "ArrayPattern" || right.type !== "ArrayExpression") return false;
  const targets = left.elements.filter((node) => node !== null && node.type !== "RestElement");
  const sources = right.elements.filter((node) => node !== null && node.type !== "SpreadElement");
  if ([left.elements, right.elements, sources].some(({ length }) => length !== targets.length)) return false;
  const values = sources.map((node) => lowerExpression(cx, node));
  for (const [position, target] of targets.entries()) bindPattern(cx, target, values[position], "assign");
  return true;
}
