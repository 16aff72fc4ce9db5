import { hasTrait } from "../builtin-traits.js";
import { definitionsIn, loopsIn, useCountsIn } from "../typed/flow.js";
import type { Block, Operand, Operation, Register, TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { INT32_MAX, INT32_MIN, isWide, Type, UINT32_MAX } from "../types/type.js";

// These agree with runtime/format.c.
const MAX_VALUES = 6;
const MARKS = { text: "\x01", int32: "\x02", uint32: "\x03" };

/** A text with a mark in the place of each value. */
interface Format {
  pattern: string;
  values: Operand[];
  /** The operations that it makes needless. */
  replaced: Operation[];
}

function plainText(text: Operand): Format {
  const literal = text.type.isLiteral ? text.type.strings[0] : undefined;
  if (literal === undefined || isWide(literal) || Object.values(MARKS).some((mark) => literal.includes(mark)))
    return { pattern: MARKS.text, values: [text], replaced: [] };
  return { pattern: literal, values: [], replaced: [] };
}

function decimalOf(operation: Operation): Format | undefined {
  if (operation.kind !== "call" || operation.isGuarded || !hasTrait(operation.callee.code, "writesDecimal"))
    return undefined;
  const [number] = operation.args;
  if (number?.type.isIntegerIn(INT32_MIN, INT32_MAX))
    return { pattern: MARKS.int32, values: [number], replaced: [operation] };
  if (number?.type.isIntegerIn(0, UINT32_MAX))
    return { pattern: MARKS.uint32, values: [number], replaced: [operation] };
  return undefined;
}

function joined([first, second]: Format[]): Format {
  return {
    pattern: first.pattern + second.pattern,
    values: [...first.values, ...second.values],
    replaced: [...first.replaced, ...second.replaced],
  };
}

function isConcatenation(operation: Operation): boolean {
  return operation.kind === "primitive" && operation.name === "concatenate";
}

class Formats {
  /** For each concatenation that can stand for others. */
  readonly found = new Map<Operation, Format>();
  /** The texts that have one use, which may as well make them. */
  readonly #pieces = new Map<Register, { format: Format; block: Block }>();
  readonly #loops: ReadonlySet<Block>[];

  constructor(fn: TypedFunction) {
    this.#loops = [...loopsIn(fn).values()];
    const uses = useCountsIn(fn);
    const definitions = definitionsIn(fn);
    for (const block of fn.blocks) {
      for (const operation of block.operations) {
        const format = isConcatenation(operation) ? this.#join(operation, block) : decimalOf(operation);
        const { target } = operation;
        if (format && target && uses.get(target) === 1 && definitions.has(target))
          this.#pieces.set(target, { format, block });
      }
    }
  }

  #join(operation: Operation, block: Block): Format {
    const widest = joined(operation.args.map((text) => this.#pieceOf(text, block)));
    const format = widest.values.length <= MAX_VALUES ? widest : joined(operation.args.map(plainText));
    if (format.replaced.length > 0) this.found.set(operation, format);
    return { ...format, replaced: [...format.replaced, operation] };
  }

  /** Work must not move into a loop. */
  #pieceOf(text: Operand, user: Block): Format {
    const piece = text.register && this.#pieces.get(text.register);
    const canMove = piece && this.#loops.every((loop) => loop.has(piece.block) || !loop.has(user));
    return canMove ? piece.format : plainText(text);
  }
}

function joinTextsIn(fn: TypedFunction): void {
  if (!fn.blocks.some(({ operations }) => operations.some(isConcatenation))) return;
  const { found } = new Formats(fn);
  const replaced = new Set([...found.values()].flatMap((format) => format.replaced));
  function rewrite(operation: Operation): Operation {
    const format = found.get(operation);
    if (format === undefined) return operation;
    const args = [{ type: Type.of(format.pattern) }, ...format.values];
    return { ...operation, kind: "primitive", name: "format", args };
  }
  for (const block of fn.blocks)
    block.operations = block.operations.filter((operation) => !replaced.has(operation)).map(rewrite);
}

/** Builds a text of several pieces, such as a template's, with one call and one allocation. */
export function joinTexts(program: TypedProgram): void {
  for (const fn of program.functions) joinTextsIn(fn);
  program.dropUncalled();
}
