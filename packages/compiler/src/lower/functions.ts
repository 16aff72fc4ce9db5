import type { Activation, FunctionScopes, Scope } from "../frontend/binding.js";
import type { FunctionNode } from "../frontend/syntax.js";
import type { Graph } from "../ir/graph.js";
import {
  CALLEE,
  type IrFunction,
  linkedTemplate,
  RECEIVER,
  type Template,
  type TemplateField,
  type Value,
} from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import { carriedBy, enterScope, initializeBinding, loadCaptures } from "./bindings.js";
import { Context } from "./context.js";
import { lowerReturn, tryCatch } from "./control.js";
import { lowerExpression } from "./expressions.js";
import type { Signature } from "./parameters.js";
import { bindParameters, signatureFor } from "./parameters.js";
import { lowerStatements } from "./statements.js";
import type { Unit } from "./unit.js";

export type Heading = Omit<IrFunction, "source" | "graph">;

/** The mode, the value and the reason with which a coroutine is resumed. */
export const COROUTINE_SIGNATURE: Signature = { parameterCount: 3, hasRest: false, arity: 0 };

export function defineFunction(
  unit: Unit,
  scope: Scope,
  heading: Heading,
  body: (cx: Context) => void,
): IrFunction {
  let graph: Graph | undefined;
  function lower(): Graph {
    const cx = new Context(unit, scope);
    cx.at = heading.at;
    loadCaptures(cx);
    body(cx);
    lowerReturn(cx, cx.constant(undefined));
    return cx.finish();
  }
  return { ...heading, source: unit.source, graph: () => (graph ??= lower()) };
}

export function captureFields(unit: Unit, activation: Activation): TemplateField[] {
  return carriedBy(activation).map((binding) => ({ key: unit.keyOf(binding), enumerable: false }));
}

export function captureValues(cx: Context, activation: Activation): Value[] {
  return carriedBy(activation).map((binding) => cx.read(cx.localOf(binding)));
}

function asConstructor(template: Template): Template {
  const { name, fields } = template;
  const instances = linkedTemplate("instance", name);
  return {
    ...template,
    fields: [...fields, { key: "prototype", enumerable: false }],
    instances,
    prototype: {
      kind: "object",
      name: `${name}.prototype`,
      fields: [{ key: "constructor", enumerable: false }],
      instances,
    },
  };
}

function makeClosure(
  cx: Context,
  activation: Activation,
  define: () => IrFunction,
  constructs = false,
): Value {
  const template = getOrCreate(cx.unit.templates, activation, (): Template => {
    const code = define();
    const template: Template = {
      kind: "function",
      name: code.name,
      fields: captureFields(cx.unit, activation),
      code,
    };
    return constructs ? asConstructor(template) : template;
  });
  return cx.emit({ op: "allocate", template, single: cx.scope.runsOnce }, ...captureValues(cx, activation));
}

function flavorOf({ async, generator }: FunctionNode): IrFunction["flavor"] {
  if (generator) return async ? "AsyncGeneratorFunction" : "GeneratorFunction";
  return async ? "AsyncFunction" : "Function";
}

/** Gives the closure. Its code is lowered when the analysis first finds a call to it. */
export function lowerFunction(cx: Context, node: FunctionNode, name: string, role?: "loader"): Value {
  const scopes = cx.unit.scopes.functions.get(node) as FunctionScopes;
  const { isSloppy, runsOnce, names } = scopes.parameters;
  const once = cx.unit.prepared.bodies.has(node.start) ? "module" : "wrapper";
  const heading: Heading = {
    name,
    at: node.start,
    role: "function",
    flavor: flavorOf(node),
    isSloppy,
    coercesThis: isSloppy && names.get("this")?.isUsed,
    startUp: runsOnce ? once : role,
    ...signatureFor(node, scopes),
  };
  return makeClosure(
    cx,
    scopes.parameters.activation,
    () =>
      defineFunction(cx.unit, scopes.parameters, heading, (inner) => {
        if (scopes.self)
          initializeBinding(inner, scopes.self, inner.emit({ op: "parameter", index: CALLEE }));
        bindReceiver(inner, scopes);
        if (node.async || node.generator) {
          startCoroutine(inner, node, scopes, heading);
        } else {
          bindParameters(inner, node, scopes);
          lowerBody(inner, node, scopes);
        }
      }),
    scopes.isOrdinary && !cx.unit.source.isBuiltin,
  );
}

export function bindReceiver(cx: Context, { parameters }: FunctionScopes): Value {
  enterScope(cx, parameters);
  const receiver = cx.emit({ op: "parameter", index: RECEIVER });
  const binding = parameters.names.get("this");
  if (binding && !binding.usedEarly) initializeBinding(cx, binding, receiver);
  return receiver;
}

export function lowerBody(cx: Context, node: FunctionNode, scopes: FunctionScopes): void {
  enterScope(cx, scopes.body);
  if (node.body.type === "BlockStatement") lowerStatements(cx, node.body.body);
  else lowerReturn(cx, lowerExpression(cx, node.body));
}

/** The function itself only binds its parameters, and hands its body to the built-ins as a coroutine. */
function startCoroutine(cx: Context, node: FunctionNode, scopes: FunctionScopes, outer: Heading): void {
  const mayThrow = node.params.some(({ type }) => type !== "Identifier");
  if (node.generator || !mayThrow) {
    bindParameters(cx, node, scopes);
  } else {
    tryCatch(
      cx,
      () => bindParameters(cx, node, scopes),
      (error) => lowerReturn(cx, cx.support("rejectedPromise", error)),
    );
  }
  const heading: Heading = { ...outer, ...COROUTINE_SIGNATURE, role: "coroutine", coercesThis: false };
  const body = makeClosure(cx, scopes.body.activation, () =>
    defineFunction(cx.unit, scopes.body, heading, (inner) => {
      inner.isAsyncGenerator = node.async && node.generator;
      lowerBody(inner, node, scopes);
    }),
  );
  const createGenerator = node.async ? "createAsyncGenerator" : "createGenerator";
  lowerReturn(cx, cx.support(node.generator ? createGenerator : "runAsync", body));
}
