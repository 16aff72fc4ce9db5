// Names that nothing declares: the built-ins, and the properties of the global object.

import { isBuiltin } from "node:module";
import type { MemberExpression } from "acorn";
import { refusalForHelper } from "../frontend/bundler-helpers.js";
import { memberName } from "../frontend/syntax.js";
import type { Global, Value } from "../ir/ir.js";
import { nodeGlobalType } from "../node-globals.js";
import { builtinForModule } from "../node-modules.js";
import { refusals } from "../refusals.js";
import type { Context } from "./context.js";

function globalObject(cx: Context): Value {
  return cx.emit({ op: "readGlobal", global: cx.unit.builtin("globalThis") as Global });
}

export function readUndeclared(cx: Context, name: string): Value {
  if (cx.unit.prepared.helpers.has(name)) return cx.refuse(refusalForHelper(name));
  if (name === "global") return globalObject(cx);
  // `typeof` and the global object know no `process`, so that packages do not take firmware for Node.
  const isProcess = name === "process" && !cx.unit.prepared.polyfills.has(name);
  const global = cx.unit.builtin(isProcess ? "node:process" : name);
  return global
    ? cx.emit({ op: "readGlobal", global })
    : cx.intrinsic("readUndeclared", globalObject(cx), cx.constant(name));
}

/** Undefined unless the built-ins have that module of Node. */
function readNodeModule(cx: Context, specifier: unknown): Value | undefined {
  const name = builtinForModule(specifier);
  return name === undefined ? undefined : readUndeclared(cx, name);
}

const CALLABLE_MODULES = /^(node:)?(assert|module|test)\b/;

/** Packages require at their top what only some of their functions use, so a module that is missing is refused later. */
export function requireNodeModule(cx: Context, specifier: unknown): Value | undefined {
  const name = String(specifier);
  const module = readNodeModule(cx, name);
  if (module !== undefined || !isBuiltin(name) || CALLABLE_MODULES.test(name)) return module;
  return cx.emit({
    op: "allocate",
    template: { kind: "object", name, fields: [], missingModule: name },
    single: false,
  });
}

export function readImported(cx: Context, { module, name }: { module: string; name: string }): Value {
  const object = readNodeModule(cx, module);
  if (object === undefined) return cx.refuse(refusals.nodeModule(module));
  return name === "default" ? object : cx.get(object, name);
}

export function assignUndeclared(cx: Context, name: string, value: Value): void {
  if (!cx.scope.isSloppy) readUndeclared(cx, name);
  cx.emit({ op: "set" }, globalObject(cx), cx.constant(name), value);
}

/** Undefined if the name can simply be read. */
export function typeOfUndeclared(cx: Context, name: string): Value | undefined {
  if (name === "__require") return cx.constant(cx.scope.inCommonJs ? "function" : "undefined");
  if (
    cx.unit.builtin(name) ||
    ["global", "undefined", "NaN", "Infinity"].includes(name) ||
    name.includes(".")
  )
    return undefined;
  const inNode = nodeGlobalType(name);
  return inNode === undefined ? cx.unary("typeof", cx.get(globalObject(cx), name)) : cx.constant(inNode);
}

/** `process.env.NAME`, which packages read for their debugging. The environment of firmware is empty. */
export function readsEnvironment(cx: Context, node: MemberExpression): boolean {
  const { object } = node;
  const isEnvironment =
    object.type === "MemberExpression" &&
    cx.isGlobal(object.object, "process") &&
    memberName(object) === "env";
  return (
    isEnvironment &&
    memberName(node) !== undefined &&
    (cx.scope.inCommonJs || cx.unit.source.packageAt(node.start) !== undefined)
  );
}
