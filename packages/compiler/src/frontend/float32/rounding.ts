// What "use float32" means. `docs/language.md` gives the same rule in words.

import type { AnyNode, AssignmentExpression, ExpressionStatement, Program } from "acorn";
import { getOrCreate } from "../../memoize.js";
import { childrenOf, isFunctionNode } from "../syntax.js";
import type { Edit } from "./edits.js";
import { BITWISE, Integers, mathMember, TO_INTEGER } from "./integers.js";

export const DIRECTIVE = "use float32";

/** It rounds a number, and gives any other value back. Firmware has it among its built-ins. */
export const ROUNDER = "__float32";
export const ROUNDER_DECLARATION = `function ${ROUNDER}(value) { return typeof value === "number" ? Math.fround(value) : value; }`;

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "**"]);
const MATH_CONSTANT = /^(E|LN10|LN2|LOG10E|LOG2E|PI|SQRT1_2|SQRT2)$/;
/** `random` is not among them, since it could then give 1. */
const FRACTIONAL_FUNCTION = /^(a?(sin|cos|tan)h?|atan2|exp|expm1|log(1p|2|10)?|pow|sqrt|cbrt|hypot)$/;

interface Place {
  isInScope: boolean;
  isInIndex: boolean;
  /** The function or program that can declare a temporary. A parameter's default and a field's value have none. */
  home: AnyNode | undefined;
}

function directivesOf(node: AnyNode): ExpressionStatement[] {
  const block = isFunctionNode(node) ? node.body : node;
  if (block.type !== "Program" && block.type !== "BlockStatement") return [];
  return block.body.flatMap((one) => (one.type === "ExpressionStatement" && one.directive ? [one] : []));
}

function isPlainlyNoNumber(node: AnyNode): boolean {
  if (node.type === "Literal") return typeof node.value === "string" || typeof node.value === "bigint";
  if (node.type === "BinaryExpression" && node.operator === "+")
    return [node.right, node.left].some(isPlainlyNoNumber);
  return node.type === "TemplateLiteral";
}

function makesInteger(node: AnyNode): boolean {
  if (node.type === "CallExpression") return TO_INTEGER.has(mathMember(node.callee) ?? "");
  return "operator" in node && BITWISE.has(node.operator.replace(/=$/, ""));
}

function canRepeat({ type }: AnyNode): boolean {
  return ["Identifier", "PrivateIdentifier", "Literal", "ThisExpression", "Super"].includes(type);
}

class Rounding {
  readonly edits: Edit[] = [];
  readonly #code: string;
  readonly #arrows: number[];
  readonly #integers: Integers;
  readonly #temporaries = new Map<AnyNode, string[]>();
  #temporaryCount = 0;

  constructor(code: string, program: Program, arrows: number[]) {
    this.#code = code;
    this.#arrows = arrows;
    this.#integers = new Integers(program);
  }

  visit(node: AnyNode, parent: AnyNode | undefined, place: Place): void {
    const isRounding = place.isInScope && !place.isInIndex;
    if (node.type === "Program" || isFunctionNode(node)) this.#visitScope(node, place);
    else if (!isRounding || !this.#needsRounding(node, parent)) this.#visitChildren(node, place);
    else if (node.type === "AssignmentExpression") this.#expand(node, place);
    else {
      const isOperator = node.type === "BinaryExpression";
      this.#insert(node.start, isOperator ? `${ROUNDER}(` : "Math.fround(");
      this.#visitChildren(node, place);
      this.#insert(node.end, ")");
    }
  }

  #needsRounding(node: AnyNode, parent: AnyNode | undefined): boolean {
    switch (node.type) {
      case "Literal": {
        const isKey = parent !== undefined && "key" in parent && parent.key === node;
        return typeof node.value === "number" && !isKey && !Number.isSafeInteger(node.value);
      }
      case "MemberExpression":
        return MATH_CONSTANT.test(mathMember(node) ?? "");
      case "CallExpression":
        return FRACTIONAL_FUNCTION.test(mathMember(node.callee) ?? "") && !this.#integers.has(node);
      case "BinaryExpression":
      case "AssignmentExpression": {
        const operator = node.type === "BinaryExpression" ? node.operator : node.operator.slice(0, -1);
        const operands = [node.right, node.left];
        if (!ARITHMETIC.has(operator) || (operator === "+" && operands.some(isPlainlyNoNumber))) return false;
        if (this.#integers.has(node)) return false;
        const isMadeWhole = parent !== undefined && makesInteger(parent);
        return !(isMadeWhole && operands.every((one) => this.#integers.has(one)));
      }
      default:
        return false;
    }
  }

  #visitChildren(node: AnyNode, place: Place): void {
    const home = node.type === "PropertyDefinition" || node.type === "StaticBlock" ? undefined : place.home;
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) {
      const isIndex = node.type === "MemberExpression" && node.property === child;
      this.visit(child, node, { ...place, home, isInIndex: place.isInIndex || isIndex });
    }
  }

  #visitScope(node: AnyNode, outer: Place): void {
    const directives = directivesOf(node);
    const isInScope = outer.isInScope || directives.some(({ directive }) => directive === DIRECTIVE);
    const body = isFunctionNode(node) ? node.body : node;
    for (const parameter of isFunctionNode(node) ? node.params : [])
      this.visit(parameter, node, { isInScope, isInIndex: false, home: undefined });

    const isExpression = body.type !== "Program" && body.type !== "BlockStatement";
    const bodyStart = isExpression ? this.#arrows.findLast((end) => end <= body.start) : body.start + 1;
    const opening = this.#insert(directives.at(-1)?.end ?? bodyStart ?? 0, "");
    const place = { isInScope, isInIndex: false, home: node };
    if (body === node) this.#visitChildren(node, place);
    else this.visit(body, node, place);

    const names = this.#temporaries.get(node)?.join(", ");
    if (names === undefined) return;
    opening.text = isExpression ? ` { var ${names}; return (` : ` var ${names};`;
    if (isExpression) this.#insert(node.end, "); }");
  }

  /** Turns `f().x += y` into `(t = f()).x = round(t.x + (y))`. */
  #expand(node: AssignmentExpression, place: Place): void {
    const { left, right, operator } = node;
    const home = place.home ?? node;
    const opening = this.#insert(node.start, "");
    const keep = (part: AnyNode, isInIndex: boolean): string => {
      const name = `${ROUNDER}_${this.#temporaryCount++}`;
      getOrCreate(this.#temporaries, home, () => []).push(name);
      this.#insert(part.start, `(${name} = (`);
      this.visit(part, left, { ...place, isInIndex });
      this.#insert(part.end, "))");
      return name;
    };

    let target = this.#textOf(left);
    if (left.type === "MemberExpression") {
      const { object, property, computed } = left;
      // The code of a key may assign the variable that holds the object.
      const mayChange = object.type === "Identifier" && computed && !canRepeat(property);
      const owner = canRepeat(object) && !mayChange ? this.#textOf(object) : keep(object, false);
      const key = canRepeat(property) ? this.#textOf(property) : keep(property, true);
      target = computed ? `${owner}[${key}]` : `${owner}.${key}`;
    }
    const at = this.#code.indexOf(operator, left.end);
    const text = `= ${ROUNDER}(${target} ${operator.slice(0, -1)} (`;
    this.edits.push({ start: at, end: at + operator.length, text });
    this.visit(right, node, place);
    this.#insert(node.end, "))");

    const names = this.#temporaries.get(node)?.join(", ");
    if (names === undefined) return;
    opening.text = `((${names}) => `;
    this.#insert(node.end, ")()");
  }

  #textOf({ start, end }: AnyNode): string {
    return this.#code.slice(start, end);
  }

  #insert(at: number, text: string): Edit {
    const edit = { start: at, end: at, text };
    this.edits.push(edit);
    return edit;
  }
}

/** Gives the edits in the order of the text. `arrows` has the end of each `=>`. */
export function roundingEdits(code: string, program: Program, arrows: number[]): Edit[] {
  const rounding = new Rounding(code, program, arrows);
  rounding.visit(program, undefined, { isInScope: false, isInIndex: false, home: program });
  return rounding.edits.filter(({ text }) => text !== "");
}
