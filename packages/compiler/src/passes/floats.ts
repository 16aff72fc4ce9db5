import { definitionsIn } from "../typed/flow.js";
import { type Operation, operandOf, operationsOf, type Primitive, type TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { SINGLE } from "../types/type.js";

/** On operands of single precision, rounding their result in double precision gives their result in single. */
const ROUNDING_ALIKE = new Set(["add", "subtract", "multiply", "divide", "sqrt"]);

function nameOf({ name, detail }: Primitive): string | undefined {
  return name === "libm" ? detail : name;
}

function isExactInSingle(operation: Operation | undefined): operation is Primitive {
  if (operation?.kind !== "primitive" || !ROUNDING_ALIKE.has(nameOf(operation) ?? "")) return false;
  return operation.args.every(({ type }) => type.fitsSingle) && !operation.type.isSmallInteger;
}

function roundsLastOperand(operation: Operation): boolean {
  if (operation.kind !== "primitive") return false;
  return (
    operation.name === "roundToSingle" ||
    (operation.name === "setTyped" && operation.detail === "Float32Array")
  );
}

/**
 * Computes in single precision what is only rounded to that, by `Math.fround` or a store to a `Float32Array`. The
 * operation in double precision stays only if something else uses it.
 */
export function computeInSingle(fn: TypedFunction): void {
  const users = [...operationsOf(fn)].filter(roundsLastOperand);
  if (users.length === 0) return;
  const definitions = definitionsIn(fn);
  const twins = new Map<Operation, Operation>();
  for (const { args } of users) {
    const { register } = args[args.length - 1];
    const source = register && definitions.get(register);
    if (!isExactInSingle(source)) continue;
    const target = twins.get(source)?.target ?? { type: SINGLE, as: "float" };
    twins.set(source, { ...source, name: "inSingle", detail: nameOf(source), type: SINGLE, target });
    args[args.length - 1] = operandOf(target);
  }
  for (const block of fn.blocks)
    block.operations = block.operations.flatMap((operation) =>
      [twins.get(operation) ?? [], operation].flat(),
    );
}

export function usesFloats({ functions }: TypedProgram): boolean {
  return functions.some((fn) => [...operationsOf(fn)].some(({ target }) => target?.as === "float"));
}
