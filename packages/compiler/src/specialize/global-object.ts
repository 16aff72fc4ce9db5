import { isGlobalObject } from "../analysis/inheritance.js";
import type { Operand } from "../analysis/steps.js";
import type { Global } from "../ir/ir.js";
import { isGlobalInNode } from "../node-globals.js";
import { refusals } from "../refusals.js";
import { familyOf } from "../types/shapes.js";
import { predicates, whereIn } from "../types/tests.js";
import { Kind } from "../types/type.js";
import { raise, support } from "./calls.js";
import type { AnyKey } from "./keys.js";
import { isComputed } from "./keys.js";
import type { Planner } from "./planner.js";
import { getNamed, hasProperty } from "./reading.js";

export function globalObject(p: Planner): Operand {
  return p.known(p.world.cellOf(p.world.program.builtin("globalThis") as Global).read(p.plan));
}

/** The built-ins are no fields of the global object, so that it keeps none of them alive. */
export function builtinInGlobalObject(p: Planner, object: Operand, key: AnyKey): Operand | undefined {
  if (!isGlobalObject(familyOf(object).template)) return undefined;
  if (isComputed(key) && key.kind === "string" && !p.inBuiltin) p.refuse(refusals.searchedGlobals);
  const global =
    typeof key === "string" ? p.world.program.builtin(key === "global" ? "globalThis" : key) : undefined;
  return global && p.known(p.world.cellOf(global).read(p.plan));
}

/** As in `try { return localStorage; }`: a package that is ready not to find it, as it would not in Node. */
function probesForHost({ site: { caller, instruction }, plan }: Planner, name: string): boolean {
  const isOfPackage = caller.code.source.packageAt(instruction.at) !== undefined;
  return isOfPackage && plan.block.handler !== undefined && !isGlobalInNode(name);
}

/** A name that nothing declares is refused, unless something may store it in the global object. */
export function readUndeclared(p: Planner, global: Operand, key: Operand): Operand {
  const [name] = key.type.strings;
  if (p.chains.peekAll(global.type, name)?.is(Kind.absent) && !probesForHost(p, name))
    p.refuse(refusals.global(name));
  return p.when(
    hasProperty(p, global, key),
    () => getNamed(p, global, name),
    () => raise(p, "raiseReferenceError", `${name} is not defined`),
  );
}

/** The `this` that a function in sloppy mode gets. */
export function sloppyThis(p: Planner, receiver: Operand): Operand {
  const objects = whereIn(receiver.type, predicates.isObject, true);
  return p.choose(receiver, [
    [receiver.type.only(Kind.nullish), () => globalObject(p)],
    [
      whereIn(receiver.type, predicates.isObject, false).without(Kind.nullish),
      (primitive) => support(p, "toObject", primitive),
    ],
    [objects, (object) => object],
  ]);
}
