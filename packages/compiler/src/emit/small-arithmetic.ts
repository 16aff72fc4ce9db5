import { usesFloats } from "../passes/floats.js";
import type { Block, Primitive } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { INT32_MAX, INT32_MIN, Kind, UINT32_MAX } from "../types/type.js";

/** A part of the C library that the runtime has a smaller and slower version of. */
interface Replacement {
  readonly definitions: readonly string[];
  wantsLibrary(operation: Primitive, block: Block): boolean;
}

const WHOLE_DIVISIONS: unknown[] = ["remainder", "floorDivide", "truncateDivide"];

function hasFractions({ args }: Primitive): boolean {
  return args.some(({ type }) => type.has(Kind.fraction));
}

function isLargeProduct({ name, type }: Primitive): boolean {
  return name === "multiply" && !type.without(Kind.nan | Kind.negativeZero).isSmallInteger;
}

/** In a package, a number with no known bound is mostly an offset or a count, whose 32 bits the runtime divides itself. */
function isLongDivision({ name, args, position }: Primitive): boolean {
  const fits = (min: number, max: number): boolean =>
    args.every(({ type }) => type.without(Kind.nan).isIntegerIn(min, max));
  if (!WHOLE_DIVISIONS.includes(name) || fits(INT32_MIN, INT32_MAX) || fits(0, UINT32_MAX)) return false;
  return position.source.isInApp(position.at) || Number.isFinite(args[0].type.max);
}

const replacements: Replacement[] = [
  {
    definitions: [
      "so_value so_add_doubles(so_value a, double b) { return so_add_whole(a, b); }",
      "so_value so_redo_sum(so_value plain_sum, int32_t addend) { return so_redo_whole_sum(plain_sum, addend); }",
    ],
    // Large products are added as doubles in each turn of a loop such as a hash's.
    wantsLibrary: (operation, { heat }) =>
      operation.name === "add" || operation.name === "subtract"
        ? hasFractions(operation)
        : isLargeProduct(operation) && heat === "hot",
  },
  {
    definitions: [
      "so_value so_multiply_doubles(so_value a, so_value b) { return so_multiply_slowly(a, b); }",
      "so_value so_divide(so_value a, so_value b) { return so_divide_slowly(a, b); }",
    ],
    wantsLibrary(operation, { heat }) {
      const { name } = operation;
      if (name !== "multiply" && name !== "divide" && !WHOLE_DIVISIONS.includes(name)) return false;
      return hasFractions(operation) || (heat === "hot" && (name === "divide" || isLargeProduct(operation)));
    },
  },
  {
    definitions: ["SO_USE_SMALL_DIVISION"],
    wantsLibrary: (operation, { heat }) =>
      operation.name === "callC" ||
      operation.name === "callCAndBack" ||
      (heat === "hot" && isLongDivision(operation)),
  },
];

/**
 * Most programs compute with doubles only if a count or a time passes 2 ** 48, and seldom divide 64 bits. These
 * definitions then take the place of the C library's larger and faster ones.
 */
export function smallArithmetic(program: TypedProgram): string[] {
  if (usesFloats(program)) return [];
  let left = replacements;
  for (const block of program.functions.flatMap(({ blocks }) => blocks)) {
    for (const operation of block.operations) {
      if (operation.kind !== "primitive") continue;
      if (operation.name === "libm") return [];
      left = left.filter(({ wantsLibrary }) => !wantsLibrary(operation, block));
    }
  }
  return left.flatMap(({ definitions }) => definitions);
}
