import { appendElement, getOwn, hasOwn, isArray, sliceString } from "solder:intrinsics";
import { toText } from "../../specialized/conversions.js";
import { type ErrorBuiltin, errorText } from "../errors.js";
import { matchesAt, unitOrEnd } from "../text/search.js";
import type { Layout } from "./layout.js";
import { contains, indentLines } from "./primitives.js";

/** Puts the name of the error's class at the start, where the text has only that of a parent. */
function withClassName(text: string, name: string, className: string): string {
  const next = unitOrEnd(text, name.length);
  const startsWithName = matchesAt(text, name, 0) && (next === -1 || next === 0x3a || next === 0x0a);
  if (!startsWithName || !matchesAt(name, "Error", name.length - 5)) return text;
  const rest = sliceString(text, name.length, text.length);
  return contains(className, name) ? className + rest : `${className} [${name}]${rest}`;
}

/** Errors record no calls, so they look as Node's do when `Error.stackTraceLimit` is 0. */
export function describeError(layout: Layout, error: ErrorBuiltin): void {
  const stack = error.stack ? toText(error.stack) : errorText(error);
  const keys: (string | symbol)[] = [];
  for (const key of layout.keys) {
    const value = key === "name" || key === "message" || key === "stack" ? getOwn(error, key) : undefined;
    if (typeof value !== "string" || !contains(stack, value)) appendElement(keys, key);
  }
  layout.keys = keys;
  const text = withClassName(stack, toText(error.name ?? "Error"), layout.name ?? "Error");
  layout.base = indentLines(contains(text, "\n    at") ? text : `[${text}]`, layout.indentation);

  if (error.$hasHidden("cause")) appendElement(layout.trailers, `[cause]: ${layout.show(error.cause)}`);
  const errors = (error as { errors?: unknown }).errors;
  if (!isArray(errors) || keys.includes("errors")) return;
  appendElement(
    layout.trailers,
    `${hasOwn(error, "errors") ? "[errors]" : "errors"}: ${layout.show(errors)}`,
  );
}
