import { usesFloats } from "../passes/floats.js";
import type { Block, Operation } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { Kind } from "../types/type.js";

/** Large products are added as doubles in each turn of a loop such as a hash's. */
function wantsLibrary(operation: Operation, { heat }: Block): boolean {
  if (operation.kind !== "primitive") return false;
  const { name, args, type } = operation;
  if (name === "add" || name === "subtract") return args.some((arg) => arg.type.has(Kind.fraction));
  const isLargeProduct = name === "multiply" && !type.without(Kind.nan | Kind.negativeZero).isSmallInteger;
  return name === "libm" || (isLargeProduct && heat === "hot");
}

/**
 * Most programs add doubles only if a count or a time passes 2 ** 48. These definitions then replace the runtime's weak
 * ones, so that the C library's larger and faster addition is not linked.
 */
export function wholeSums(program: TypedProgram): string[] {
  const blocks = program.functions.flatMap((fn) => fn.blocks);
  if (usesFloats(program) || blocks.some((block) => block.operations.some((one) => wantsLibrary(one, block))))
    return [];
  return [
    "so_value so_add_doubles(so_value a, double b) { return so_add_whole(a, b); }",
    "so_value so_redo_sum(so_value plain_sum, int32_t addend) { return so_redo_whole_sum(plain_sum, addend); }",
  ];
}
