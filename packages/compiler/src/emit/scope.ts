import { getOrCreate } from "../memoize.js";
import type { Call, Operand, Register, TypedFunction } from "../typed/ir.js";
import type { Representation } from "../types/representation.js";
import type { Output } from "./output.js";
import { convert, cTypes, type Expression, floatLiteral } from "./representation.js";

/** Stands for a callee's name, which is known only once equal functions have been merged. A `g` marks its guard. */
export const CALLEE_MARK = /@(\d+)(g?)@/g;

/** The names inside one C function. They are given in order of use, so equal copies come out as equal text. */
export class Scope {
  readonly callees: TypedFunction[] = [];
  /** Whether the block that is being written is worth more flash. */
  isHot = false;
  readonly #names = new Map<Register, string>();
  readonly #declarations: string[] = [];

  constructor(
    readonly output: Output,
    readonly fn: TypedFunction,
  ) {
    for (const [position, register] of fn.parameters.entries()) this.#names.set(register, `p${position}`);
  }

  get declarations(): readonly string[] {
    return this.#declarations;
  }

  /** Gives the name of a new local. */
  declare(cType: string): string {
    const name = `v${this.#declarations.length}`;
    this.#declarations.push(`${cType} ${name};`);
    return name;
  }

  place(register: Register): Expression {
    return {
      code: getOrCreate(this.#names, register, () => this.declare(cTypes[register.as])),
      as: register.as,
    };
  }

  read({ type, register }: Operand): Expression {
    const held = register && !type.isConstant ? this.place(register) : this.output.statics.constant(type);
    if (held.as !== "word" && held.as !== "value" && held.as !== "float") return held;
    // Where a test has left only a narrow integer, no conversion needs to look for anything else.
    const isNarrow = this.output.facts.representationOf(type) === "int";
    if (isNarrow) return { code: convert(held, "int"), as: "int" };
    return held.as === "float" && !type.isSingle ? { code: convert(held, "value"), as: "value" } : held;
  }

  readAs(operand: Operand, as: Representation): string {
    if (as !== "float") return convert(this.read(operand), as);
    if (operand.type.isLiteral) return floatLiteral(operand.type.literal as number);
    return convert(operand.register?.as === "float" ? this.place(operand.register) : this.read(operand), as);
  }

  nameOf({ callee, isGuarded }: Call): string {
    if (!this.callees.includes(callee)) this.callees.push(callee);
    return `@${this.callees.indexOf(callee)}${isGuarded ? "g" : ""}@`;
  }
}

export function assignment(place: Expression, value: Expression): string {
  return `${place.code} = ${convert(value, place.as)};`;
}
