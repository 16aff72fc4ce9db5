import type { Call, Operand, Operation, OperationOf, Primitive, Suspension } from "../typed/ir.js";
import { mayBeInHeap, WORD_MIN } from "../types/representation.js";
import { emitAllocation, testForRoom } from "./allocation.js";
import { elementPlace } from "./lists.js";
import { primitiveEmitters } from "./primitives.js";
import type { Expression } from "./representation.js";
import { emitRootOperation, recordToShare } from "./roots.js";
import { assignment, type Scope } from "./scope.js";

/** The answers of the `suspension` intrinsic. At the end it gives 0. */
const suspensions: Record<Suspension, number> = { await: 1, yield: 2 };

function result(scope: Scope, { target }: Operation, value: Expression): string {
  return target ? assignment(scope.place(target), value) : `${value.code};`;
}

/** A generic value is two words on a chip, and an interrupt must not come between them. */
function mayTear({ isOrdered }: Operation, place: Expression): boolean {
  return place.as === "value" && isOrdered === true;
}

function load(scope: Scope, operation: Operation, place: Expression): string {
  const whole: Expression = { code: `so_load_whole(&${place.code})`, as: "value" };
  return result(scope, operation, mayTear(operation, place) ? whole : place);
}

function tellCollector(scope: Scope, value: Operand): string {
  const mayHide = scope.output.program.needsCollector && !value.type.isConstant && mayBeInHeap(value.type);
  if (!mayHide || !scope.fn.runsInHandler) return "";
  const { code, as } = scope.read(value);
  return ` ${as === "value" ? "so_note_value" : "so_note_store"}(${code});`;
}

/** The value is the operation's last operand. */
function store(scope: Scope, operation: Operation, place: Expression | undefined): string {
  if (place === undefined) return "";
  const value = operation.args[operation.args.length - 1];
  const stored = scope.readAs(value, place.as);
  const code = mayTear(operation, place)
    ? `so_store_whole(&${place.code}, ${stored});`
    : `${place.code} = ${stored};`;
  return code + tellCollector(scope, value);
}

function field(
  scope: Scope,
  { family, key, args }: OperationOf<"load" | "store" | "clearField">,
): Expression {
  return scope.output.layouts.place(family, key, scope.readAs(args[0], "ref")) as Expression;
}

/** A member of a coroutine's closure. */
export function frameMember(scope: Scope, closure: Operand, name: string): string {
  const struct = scope.output.layouts.structOf(closure.type.shapes[0].family);
  return `((${struct} *)${scope.readAs(closure, "ref")})->${name}`;
}

function saved(
  scope: Scope,
  { args, index }: OperationOf<"loadSaved" | "storeSaved" | "clearSaved">,
): Expression {
  const { program, facts } = scope.output;
  const as = facts.representationOf((program.savedTypes.get(scope.fn.code) ?? [])[index]);
  return { code: frameMember(scope, args[0], `saved${index}`), as };
}

function primitive(scope: Scope, operation: Primitive): string {
  const { name, args, type } = operation;
  const place = name === "getElement" || name === "setElement" ? elementPlace(scope, operation) : undefined;
  if (place === undefined) {
    const code = result(scope, operation, primitiveEmitters[name](scope, operation));
    return name === "setElement" ? code + tellCollector(scope, args[2]) : code;
  }
  if (name === "setElement") return store(scope, operation, place);
  // Tells gcc that an integer is none of a word's constants, which saves the test where the two meet.
  const isPlain = scope.isHot && place.as === "int" && type.min >= WORD_MIN;
  return load(scope, operation, isPlain ? { code: `so_plain_word(${place.code})`, as: "int" } : place);
}

function call(scope: Scope, operation: Call): string {
  const { callee, passesDepth, keepsFrame } = operation;
  const args = callee.parameters.map(({ as }, position) => scope.readAs(operation.args[position], as));
  if (callee.countsDepth) args.push(passesDepth ? "depth" : "0");
  if (callee.sharesRoots) args.push(recordToShare(scope));
  const code = `${scope.nameOf(operation)}(${args.join(", ")})`;
  return result(scope, operation, { code, as: callee.result.as }) + (keepsFrame ? " so_keep_frame();" : "");
}

function statement(scope: Scope, operation: Operation): string {
  const { statics, layouts } = scope.output;
  const [first] = operation.args;
  switch (operation.kind) {
    case "copy":
      return operation.target
        ? `${scope.place(operation.target).code} = ${scope.readAs(first, operation.target.as)};`
        : "";
    case "call":
      return call(scope, operation);
    case "primitive":
      return primitive(scope, operation);
    case "allocate":
      return emitAllocation(scope, operation);
    case "hasRoom":
      return result(scope, operation, testForRoom(scope, operation));
    case "reserve":
      return result(scope, operation, {
        code: `&${scope.declare(layouts.structOf(operation.shape.family))}`,
        as: "ref",
      });
    case "load":
      return load(scope, operation, field(scope, operation));
    case "store":
      return store(scope, operation, field(scope, operation));
    case "clearField":
      return `${field(scope, operation).code} = 0;`;
    case "loadGlobal":
      return load(scope, operation, statics.global(operation.global) as Expression);
    case "storeGlobal":
      return store(scope, operation, statics.global(operation.global));
    case "pend":
      return `so_pend${operation.isNew ? "" : "_again"}(${scope.readAs(first, "value")});`;
    case "catch":
      return result(scope, operation, { code: "so_catch()", as: "value" });
    case "loadSaved":
      return load(scope, operation, saved(scope, operation));
    case "storeSaved":
      return store(scope, operation, saved(scope, operation));
    case "clearSaved":
      return `${saved(scope, operation).code} = 0;`;
    case "setProgress":
      return `${frameMember(scope, first, "progress")} = SO_PROGRESS(${operation.resumeAt}, ${suspensions[operation.reason]});`;
    default:
      return emitRootOperation(scope, operation);
  }
}

export function emitOperation(scope: Scope, operation: Operation): string {
  const code = statement(scope, operation);
  return code !== "" && operation.isOrdered ? `so_barrier(); ${code} so_barrier();` : code;
}
