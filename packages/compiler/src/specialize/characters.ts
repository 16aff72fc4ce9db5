import type { Operand } from "../analysis/steps.js";
import type { Relation, Value } from "../ir/ir.js";
import { Kind, Type } from "../types/type.js";
import { locate } from "./elements.js";
import { compareNumbers, strictEquals } from "./operators.js";
import { constant, type Planner } from "./planner.js";

const CODE_UNIT = Type.range(0, 0xffff);

function unitOf({ type }: Operand): number | undefined {
  const isCharacter = type.isLiteral && type.strings[0]?.length === 1;
  return isCharacter ? type.strings[0].charCodeAt(0) : undefined;
}

/** The text and the index, if the value is `text[index]`. */
function originOf(p: Planner, value: Value): Operand[] | undefined {
  const { graph } = p.plan.instance;
  const read = graph.definitions.get(graph.rootOf(value));
  if (read?.operation.op !== "get" || read.args.length !== 2) return undefined;
  const [text, index] = read.args.map((arg) => p.plan.borrow(arg));
  return text.type.is(Kind.string) && index.type.is(Kind.number) ? [text, index] : undefined;
}

/**
 * Compares `text[index]` with a literal character by its code unit. If nothing else uses the character, its string is
 * never made. Gives undefined for any other comparison.
 */
export function compareCharacters(
  p: Planner,
  operator: Relation | "===",
  args: Operand[],
): Operand | undefined {
  const { instruction } = p.site;
  const literalAt = args.findIndex((arg) => unitOf(arg) !== undefined);
  if (instruction.operation.op !== "binary" || literalAt < 0) return undefined;
  const origin = originOf(p, instruction.args[1 - literalAt]);
  if (origin === undefined) return undefined;

  const [text, key] = origin;
  const literal = constant(unitOf(args[literalAt]));
  function compare(index: Operand): Operand {
    const unit = p.primitive("codeUnitAt", [text, index], CODE_UNIT);
    const [a, b] = literalAt === 0 ? [literal, unit] : [unit, literal];
    return operator === "===" ? strictEquals(p, a, b) : compareNumbers(p, operator, a, b);
  }
  const missing = (): Operand => constant(false);
  return locate(p, text, key, compare, missing, missing);
}
