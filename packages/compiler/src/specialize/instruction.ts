import { narrow } from "../analysis/narrowing.js";
import { linksOnce } from "../analysis/once.js";
import type { Operand } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import type { Constant, Global, Operation, Template } from "../ir/ir.js";
import { typeNamed } from "../types/tests.js";
import { ABSENT, Kind, NEVER, Type, UNDEFINED } from "../types/type.js";
import { newArray } from "./arrays.js";
import { type Arguments, call, callMethod, raise, support } from "./calls.js";
import { callSuper, construct, heritage } from "./classes.js";
import { deleteProperty } from "./deleting.js";
import { copyProperties } from "./enumeration.js";
import { intrinsic } from "./intrinsics.js";
import { binary, isIn, unary, update } from "./operators.js";
import { NOTHING, type Planner } from "./planner.js";
import { addPrototype } from "./prototypes.js";
import { getProperty, hasProperty } from "./reading.js";
import { setFromSameKey } from "./same-key.js";
import { defineProperty, setProperty } from "./writing.js";

export function specializeInstruction(p: Planner, operation: Operation, args: Operand[]): Operand {
  const [first, second, third, fourth] = args;
  switch (operation.op) {
    case "constant":
      return { type: typeOfConstant(p.world, operation.value) };
    case "absent":
      return { type: ABSENT };
    case "parameter": {
      const type = p.plan.instance.parameters[operation.index].read(p.plan);
      return p.emit({ kind: "parameter", index: operation.index }, [], type);
    }
    case "caught":
      return caught(p, first !== undefined);
    case "readGlobal":
      return readGlobal(p, operation.global);
    case "writeGlobal":
      p.world.cellOf(operation.global).add(first.type);
      return p.emit({ kind: "storeGlobal", global: operation.global }, args);
    case "checkInitialized":
      return checkInitialized(p, first, operation.name);
    case "refine":
      return p.assume(first, narrow(p.chains, operation, first.type, second?.type ?? NEVER));
    case "unary":
      return unary(p, operation.operator, first);
    case "binary":
      return (operation.isUpdate ? update : binary)(p, operation.operator, first, second);
    case "typeIs":
      return isIn(p, first, typeNamed(operation.name));
    case "allocate":
      return allocate(
        p,
        operation.template,
        operation.single || (operation.template.prototype !== undefined && linksOnce(p.site)),
        args,
      );
    case "newArray":
      return newArray(p, args);
    case "readSlot":
      return p.byFamily(first, (object) => p.load(object, operation.key));
    case "writeSlot":
      return p.byFamily(first, (object) => p.store(object, operation.key, second));
    case "get":
      return getProperty(p, first, second, third);
    case "has":
      return hasProperty(p, first, second);
    case "set":
      return (
        (fourth ? undefined : setFromSameKey(p, first, second, third)) ??
        setProperty(p, first, second, third, fourth)
      );
    case "define":
      return defineProperty(p, first, second, third);
    case "delete":
      return deleteProperty(p, first, second);
    case "copyProperties":
      return copyProperties(p, first, second, args.slice(2), true);
    case "call": {
      const given = argumentsFrom(args, 2, operation.spread);
      if (operation.method === undefined) return call(p, first, second, given, operation.label);
      return callMethod(p, first, second, given, operation.label, operation.method);
    }
    case "construct":
      return construct(p, first, argumentsFrom(args, 1, operation.spread), operation.label, operation.single);
    case "superCall":
      return callSuper(p, first, second, argumentsFrom(args, 2, operation.spread));
    case "heritage":
      return heritage(p, first);
    case "intrinsic":
      return intrinsic(p, operation.name, args);
    case "refuse":
      return p.refuse(operation.refusal);
    case "readLocal":
    case "writeLocal":
      throw new Error("the graph is not in SSA form");
  }
}

/** A stack overflow is thrown as "absent", and becomes an error in the first handler that may look at it. */
function caught(p: Planner, onlyRethrows: boolean): Operand {
  const exception = p.emit({ kind: "catch" }, [], p.plan.caught.read(p.plan));
  if (onlyRethrows) return exception;
  return p.split(
    exception,
    Kind.absent,
    () => support(p, "createOverflowError"),
    (value) => value,
  );
}

function argumentsFrom(args: Operand[], start: number, spread: boolean): Arguments {
  return spread ? { array: args[start] } : args.slice(start);
}

export function typeOfConstant(world: World, value: Constant): Type {
  return typeof value === "object" && value !== null ? world.typeOfKey(value) : Type.of(value);
}

export function initialTypeOf(global: Global): Type {
  return global.before === "absent" ? ABSENT : UNDEFINED;
}

function readGlobal(p: Planner, global: Global): Operand {
  const { caller, instruction } = p.site;
  let type = p.world.cellOf(global).read(p.plan);
  if (caller.earlyReads?.has(instruction)) {
    p.world.earlyGlobals.add(global);
    type = type.union(initialTypeOf(global));
  }
  return p.emit({ kind: "loadGlobal", global }, [], type);
}

function checkInitialized(p: Planner, value: Operand, name: string): Operand {
  const message =
    name === "this"
      ? "Must call super constructor first"
      : `Cannot access ${p.mention(`'${name}'`, "a variable")} before initialization`;
  p.split(
    value,
    Kind.absent,
    () => raise(p, "raiseReferenceError", message),
    () => NOTHING,
  );
  return p.assume(value, value.type.without(Kind.absent));
}

export function allocate(p: Planner, template: Template, single: boolean, values: Operand[]): Operand {
  const object = p.allocate(p.world.shapeAt(p.site, template, single));
  for (const [position, value] of values.entries()) {
    const { key, holdsPlaceOf } = template.fields[position];
    p.store(object, key, value);
    if (holdsPlaceOf !== undefined) p.store(object, holdsPlaceOf, NOTHING, true);
  }
  addPrototype(p, object, single);
  return object;
}
