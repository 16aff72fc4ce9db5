import type { Pattern } from "acorn";
import type { ArgumentsUse } from "../frontend/arguments.js";
import { hiddenName } from "../frontend/arguments.js";
import type { Binding, FunctionScopes, Scope } from "../frontend/binding.js";
import type { FunctionNode } from "../frontend/syntax.js";
import { memberName } from "../frontend/syntax.js";
import type { IrFunction, Value } from "../ir/ir.js";
import { ARGUMENT_COUNT, FIRST_PARAMETER } from "../ir/ir.js";
import { refusals } from "../refusals.js";
import { initializeBinding, readBinding } from "./bindings.js";
import type { Context } from "./context.js";
import { bindPattern } from "./patterns.js";

export type Signature = Pick<IrFunction, "parameterCount" | "hasRest" | "restHoldsAll" | "arity">;

export function signatureOf(parameters: Pattern[]): Signature {
  const hasRest = parameters.at(-1)?.type === "RestElement";
  const parameterCount = parameters.length - Number(hasRest);
  const firstDefault = parameters.findIndex(({ type }) => type === "AssignmentPattern");
  return { parameterCount, hasRest, arity: firstDefault < 0 ? parameterCount : firstDefault };
}

function slotsOf(use: ArgumentsUse): number[] {
  return [...new Set(use.direct.values())].filter((slot) => slot !== "count");
}

/** Includes the parameters that only `arguments` names. */
export function signatureFor({ params }: FunctionNode, { arguments: use }: FunctionScopes): Signature {
  const declared = signatureOf(params);
  if (use === undefined) return declared;
  const parameterCount = Math.max(declared.parameterCount, ...slotsOf(use).map((slot) => slot + 1));
  const hasRest = declared.hasRest || use.form !== "none";
  return { parameterCount, hasRest, restHoldsAll: hasRest, arity: declared.arity };
}

function parameter(cx: Context, position: number): Value {
  return cx.emit({ op: "parameter", index: FIRST_PARAMETER + position });
}

function bindArguments(cx: Context, use: ArgumentsUse, { names }: Scope, listPosition: number): void {
  const bind = (name: string, value: Value): void => initializeBinding(cx, names.get(name) as Binding, value);
  if (use.refused) {
    cx.at = use.refused.start;
    cx.refuse(memberName(use.refused) === "callee" ? refusals.argumentsCallee : refusals.aliasedArguments);
  }
  bind(hiddenName("count"), cx.emit({ op: "parameter", index: ARGUMENT_COUNT }));
  for (const slot of slotsOf(use)) bind(hiddenName(slot), parameter(cx, slot));
  if (use.form === "none") return;
  const list = parameter(cx, listPosition);
  const object = use.form === "object" ? cx.support("createArguments", list) : list;
  if (use.form === "object" && use.isAliased) cx.intrinsic("markAliased", object);
  bind("arguments", object);
}

export function bindParameters(cx: Context, node: FunctionNode, scopes: FunctionScopes): void {
  const { parameterCount, restHoldsAll } = signatureFor(node, scopes);
  if (scopes.arguments) bindArguments(cx, scopes.arguments, scopes.parameters, parameterCount);
  for (const [position, pattern] of node.params.entries()) {
    if (pattern.type === "RestElement") {
      const list = parameter(cx, parameterCount);
      const rest = restHoldsAll ? cx.support("restOf", list, cx.constant(position)) : list;
      bindPattern(cx, pattern.argument, rest, "initialize");
    } else {
      bindPattern(cx, pattern, parameter(cx, position), "initialize");
    }
  }
}

export function mirrorParameter(
  cx: Context,
  { list, count, index }: NonNullable<Binding["mirror"]>,
  value: Value,
): void {
  cx.when(cx.binary("<", cx.constant(index), readBinding(cx, count)), () => {
    cx.emit({ op: "define" }, readBinding(cx, list), cx.constant(index), value);
  });
}
