// All promises are settled by the same shared code, so the type of `$value` holds the values of them all. A forecast
// is the part of that type which one promise can hold. The built-ins note each way in which a promise will be resolved,
// and `await` and the reactions narrow what they are given to the forecast. A note takes no code.

import { visible } from "../analysis/narrowing.js";
import type { Operand } from "../analysis/steps.js";
import type { IrFunction } from "../ir/ir.js";
import { ITERATOR, internalKey } from "../ir/keys.js";
import { familyOf, isArray, isFunction, isPrimitive, type Shape } from "../types/shapes.js";
import { Kind, NEVER, type Type, unionOf } from "../types/type.js";
import { call } from "./calls.js";
import type { Intrinsic } from "./intrinsics.js";
import { NOTHING, type Planner } from "./planner.js";

const VALUE = internalKey("$value");
const REASON = internalKey("$reason");

function isPromise(p: Planner, { template }: Shape): boolean {
  return p.world.builtinClass(p.plan, "Promise").shapes.some((one) => one.template.instances === template);
}

function mayBeThenable(p: Planner, shape: Shape): boolean {
  if (isPrimitive(shape)) return false;
  const then = isPromise(p, shape) ? shape.read(p.plan, "then") : p.chains.peek(shape, "then");
  return then === undefined || then.has(Kind.shape);
}

/** What awaiting a value can give. Undefined if its own `then` may decide that. */
function outcomeOf(p: Planner, type: Type): Type | undefined {
  if (type.shapes.some((shape) => mayBeThenable(p, shape))) return undefined;
  const promises = type.shapes.filter((shape) => isPromise(p, shape));
  const others = type.filterShapes((shape) => !isPromise(p, shape));
  return others.union(unionOf(promises.map(({ forecast }) => forecast.value.read(p.plan))));
}

/** What iterating over a value can give. Undefined for anything but plain arrays. */
function iterated(p: Planner, type: Type): Type | undefined {
  const isPlain = (shape: Shape): boolean => isArray(shape) && shape.read(p.plan, ITERATOR).is(Kind.absent);
  if (type.has(Kind.string) || !type.shapes.every(isPlain)) return undefined;
  return visible(unionOf(type.shapes.map(({ elements }) => elements.read(p.plan))));
}

/** With no type, the promises may be given anything. */
function noteResolution(p: Planner, promises: Type, type: Type | undefined): Operand {
  const outcome = type && outcomeOf(p, type);
  for (const shape of promises.shapes) shape.forecast.value.add(outcome ?? shape.read(p.plan, VALUE));
  return NOTHING;
}

function narrowed(p: Planner, value: Operand, forecast: Type): Operand {
  const common = value.type.intersect(forecast);
  return p.assume(value, forecast.mayBeWide ? common : common.without(Kind.wide));
}

/** Gives what the functions among the callbacks return. */
function noteArgument(p: Planner, callbacks: Type, argument: Type): Type {
  const functions = callbacks.shapes.filter(isFunction);
  for (const { forecast } of functions) forecast.value.add(argument);
  return unionOf(functions.map(({ forecast }) => forecast.result.read(p.plan)));
}

export const forecastIntrinsics: Record<string, Intrinsic> = {
  willResolve: (p, promise, value) => noteResolution(p, promise.type, value.type),
  willResolveWithOneOf: (p, promise, values) => noteResolution(p, promise.type, iterated(p, values.type)),
  willResolveWithResult(p, promise, body) {
    const codes = body.type.shapes.map(({ template }) => template.code as IrFunction);
    const results = codes.map((code) => p.world.sharedInstance(code).results.read(p.plan));
    return noteResolution(p, promise.type, unionOf(results));
  },
  willReact(p, source, onFulfilled, onRejected, target) {
    const promises = source.type.shapes;
    const value = unionOf(promises.map(({ forecast }) => forecast.value.read(p.plan)));
    const reason = unionOf(promises.map((shape) => shape.read(p.plan, REASON)));
    const passesOn = !onFulfilled.type.filterShapes((shape) => !isFunction(shape)).isEmpty;
    const results = [noteArgument(p, onFulfilled.type, value), noteArgument(p, onRejected.type, reason)];
    return noteResolution(p, target.type, unionOf([...results, passesOn ? value : NEVER]));
  },
  callReaction: (p, callback, argument) =>
    p.byFamily(callback, (closure) => {
      const forecasts = closure.type.shapes.map(({ forecast }) => forecast);
      const expected = unionOf(forecasts.map(({ value }) => value.read(p.plan)));
      const given = narrowed(p, argument, expected);
      const result = call(p, closure, NOTHING, [given], familyOf(closure).template.name);
      for (const forecast of forecasts) forecast.result.add(result.type);
      return result;
    }),
  awaited(p, operand, value) {
    const outcome = outcomeOf(p, operand.type);
    return outcome === undefined ? value : narrowed(p, value, outcome);
  },
};
