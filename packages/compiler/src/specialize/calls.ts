import { isSpecialized } from "../analysis/cloning.js";
import type { Instance } from "../analysis/instance.js";
import { visible } from "../analysis/narrowing.js";
import type { Operand } from "../analysis/steps.js";
import { hasTrait, unchangedBy } from "../builtin-traits.js";
import type { IrFunction } from "../ir/ir.js";
import { HAS_INSTANCE, internalKey, type Key } from "../ir/keys.js";
import { memoizeWeakly } from "../memoize.js";
import type { SupportName } from "../support.js";
import { isBroad } from "../types/jumbles.js";
import type { Shape } from "../types/shapes.js";
import { familyOf, groupByFamily, isArray } from "../types/shapes.js";
import { whereIn } from "../types/tests.js";
import { Kind, Type, unionOf } from "../types/type.js";
import { lengthOf, newArray } from "./arrays.js";
import { rejectStrayFunction } from "./builtin-members.js";
import { readElement } from "./elements.js";
import { sloppyThis } from "./global-object.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { getNamed } from "./reading.js";

/** A list of values, or an array that holds them. */
export type Arguments = Operand[] | { array: Operand };

const CALL_HOOK = internalKey("$call");

export function support(p: Planner, name: SupportName, ...args: Operand[]): Operand {
  return call(p, p.known(p.world.support(p.plan, name)), NOTHING, args, name);
}

export function raise(p: Planner, name: "raiseTypeError" | "raiseReferenceError", message: string): never {
  support(p, name, constant(message));
  return p.stop();
}

export function typeError(p: Planner, message: string): never {
  return raise(p, "raiseTypeError", message);
}

const BOUND_TARGET = internalKey("$target");
const BOUND_RECEIVER = internalKey("$receiver");
const BOUND_COUNT = internalKey("$boundCount");

export function isBound(code: IrFunction): boolean {
  return hasTrait(code, "isBound");
}

function boundPart(p: Planner, bound: Operand, key: Key): Operand {
  const part = p.load(bound, key);
  return p.assume(part, part.type.without(Kind.absent));
}

/** For a function from `bind`: whether its arguments can go to its target as they are, with no array. */
function bindsOnlyThis(p: Planner, { type }: Operand, code: IrFunction): boolean {
  if (!isBound(code)) return false;
  return type.shapes.every((shape) => {
    const isBoundAgain = shape
      .read(p.plan, BOUND_TARGET)
      .shapes.some(({ family }) => family === shape.family);
    return !isBoundAgain && shape.read(p.plan, BOUND_COUNT).max <= 0;
  });
}

/** For `call` and `apply` of functions: the arguments that they pass on, where that takes no new array. */
function forwardedArguments({ name }: IrFunction, args: Arguments): Arguments | undefined {
  if (!Array.isArray(args)) return undefined;
  if (name === "call") return args.slice(1);
  const list = args[1]?.type;
  return name === "apply" && list?.is(Kind.shape) && list.shapes.every(isArray)
    ? { array: args[1] }
    : undefined;
}

export function call(
  p: Planner,
  callee: Operand,
  receiver: Operand,
  args: Arguments,
  label: string,
): Operand {
  const notCallable = (): never => typeError(p, `${p.mention(label, "A value")} is not a function`);
  return p.byFamily(
    callee,
    (closure, { template: { code } }) => {
      if (code === undefined) return notCallable();
      const forwarded = code.source.isBuiltin ? forwardedArguments(code, args) : undefined;
      if (forwarded) return call(p, receiver, (args as Operand[])[0] ?? NOTHING, forwarded, label);
      if (bindsOnlyThis(p, closure, code))
        return call(
          p,
          boundPart(p, closure, BOUND_TARGET),
          boundPart(p, closure, BOUND_RECEIVER),
          args,
          label,
        );
      if (code.home) return invokeOnInstance(p, code, closure, receiver, args);
      if (code.role !== "constructor")
        return invoke(p, p.world.codeOfWrapper(closure.type) ?? code, closure, receiver, args);
      if (!code.source.isBuiltin || p.chains.peekAll(closure.type, CALL_HOOK)?.is(Kind.absent)) {
        return typeError(p, `Class constructor ${code.name} cannot be invoked without 'new'`);
      }
      rejectStrayFunction(p, familyOf(closure).template);
      return call(p, getNamed(p, closure, CALL_HOOK), closure, args, label);
    },
    notCallable,
  );
}

/** Dispatches on the receiver, so that each method sees only the objects that have it, and is called directly. */
export function callMethod(
  p: Planner,
  callee: Operand,
  receiver: Operand,
  args: Arguments,
  label: string,
  key: Key,
): Operand {
  function methodsOf(object: Type): Type {
    const found = key === HAS_INSTANCE ? undefined : p.chains.peekAll(object, key);
    return found ? callee.type.intersect(visible(found)) : callee.type;
  }
  const callOn = (object: Operand): Operand =>
    call(p, p.assume(callee, methodsOf(object.type)), object, args, label);
  const primitives = [Kind.boolean, Kind.number, Kind.string].map((kinds) => receiver.type.only(kinds));
  let groups = groupByFamily(receiver.type);
  if (p.meetsJumble(callee)) {
    // Each of these would have a case for every function of the jumble.
    const vague = new Set(groups.filter((group) => isBroad(methodsOf(group))));
    groups = [...groups.filter((group) => !vague.has(group)), unionOf(vague)];
  }
  return p.choose(
    receiver,
    [...groups, ...primitives].map((type) => [type, callOn]),
  );
}

function invokeOnInstance(
  p: Planner,
  code: IrFunction,
  callee: Operand,
  receiver: Operand,
  args: Arguments,
): Operand {
  const inheritsHome = (shape: Shape): boolean =>
    shape.template.kind === "instance" &&
    [...p.chains.chainOf([shape])].some(({ template }) => template === code.home);
  const families = new Set(receiver.type.shapes.filter(inheritsHome).map(({ family }) => family));
  const instances = { kinds: 0, hasShape: ({ family }: Shape) => families.has(family) };
  return p.choose(receiver, [
    [whereIn(receiver.type, instances, true), (instance) => invoke(p, code, callee, instance, args)],
    [
      whereIn(receiver.type, instances, false),
      () => typeError(p, `${code.name} was called on another kind of object`),
    ],
  ]);
}

export function invoke(
  p: Planner,
  code: IrFunction,
  callee: Operand,
  receiver: Operand,
  args: Arguments,
): Operand {
  const first = Array.isArray(args) && code.source.isBuiltin ? args[0] : undefined;
  if (first && unchangedBy.get(code.name)?.(first.type)) return first;
  const instance = sharedForJumbles(p, code, receiver, args) ?? instanceFor(p, code, args);
  return enter(p, instance, callee, receiver, args);
}

const mayRefuse = memoizeWeakly((code: IrFunction): boolean =>
  [...code.graph().definitions.values()].some(
    ({ operation }) => operation.op === "intrinsic" && operation.name === "refuse",
  ),
);

/** A copy for one call learns nothing from a jumble, unless it is of a method of an object that is known. */
function sharedForJumbles(
  p: Planner,
  code: IrFunction,
  receiver: Operand,
  args: Arguments,
): Instance | undefined {
  if (!p.hasJumble && !p.plan.isJumbled) return undefined;
  // A jumble seems to lead to much that never runs, so such a built-in throws, and refuses nothing.
  if (p.hasJumble && mayRefuse(code) && !isSpecialized(code)) return p.world.variantOf(code, undefined, "");
  const given = Array.isArray(args) ? args : [args.array];
  if (!p.site.caller.code.isOutlined && ![receiver, ...given].some((one) => p.meetsJumble(one)))
    return undefined;
  if (!isSpecialized(code)) return p.world.sharedInstance(code);
  const { shapes } = receiver.type;
  const isOfKnownObject = shapes.length === 1 && shapes[0].template.builtinPath === undefined;
  if (isOfKnownObject && !p.site.caller.code.isOutlined) return undefined;
  const literals = given.map(({ type }) =>
    type.isLiteral && !type.has(Kind.number) ? [type.literal] : type.is(Kind.number),
  );
  const families = groupByFamily(receiver.type);
  return p.world.variantOf(
    code,
    families.length === 1 ? shapes[0].family : undefined,
    JSON.stringify(literals),
  );
}

export function instanceFor(p: Planner, code: IrFunction, args: Arguments): Instance {
  const exact = Array.isArray(args) ? code.forArgumentCount?.(args.length) : undefined;
  return p.world.calleeAt(p.site, exact ?? code);
}

export function enter(
  p: Planner,
  instance: Instance,
  callee: Operand,
  receiver: Operand,
  args: Arguments,
): Operand {
  const { code } = instance;
  const passed = Array.isArray(args) ? fromList(p, code, args) : fromArray(p, code, args.array);
  const operands = [callee, code.coercesThis ? sloppyThis(p, receiver) : receiver, ...passed];
  for (const [position, cell] of instance.parameters.entries()) cell.add(operands[position].type);
  p.thrown = p.thrown.union(instance.throws.read(p.plan));
  return p.emit({ kind: "call", callee: instance }, operands, instance.returns.read(p.plan));
}

/** Gives the argument count, and a value for each parameter. */
function fromList(p: Planner, code: IrFunction, args: Operand[]): Operand[] {
  const passed = Array.from({ length: code.parameterCount }, (_, position) => args[position] ?? NOTHING);
  if (code.hasRest) {
    const rest = code.restHoldsAll ? args : args.slice(code.parameterCount);
    const canShare = rest.length === 0 && code.source.isBuiltin;
    passed.push(canShare ? { type: p.world.emptyArray.type } : newArray(p, rest, code));
  }
  return [{ type: Type.of(args.length) }, ...passed];
}

function fromArray(p: Planner, code: IrFunction, array: Operand): Operand[] {
  const passed = Array.from({ length: code.parameterCount }, (_, position) =>
    readElement(p, array, constant(position), () => NOTHING),
  );
  if (code.hasRest)
    passed.push(support(p, "restOf", array, constant(code.restHoldsAll ? 0 : code.parameterCount)));
  return [lengthOf(p, array), ...passed];
}
