import type { AnyNode, Program } from "acorn";
import { getOrCreate } from "../../memoize.js";
import { declaratorOf } from "../bundler-helpers.js";
import { isNamed, memberName, targetsOf, walk } from "../syntax.js";
import { type Variable, Variables } from "../variables.js";

/** A variable, or the name that some fields share. */
type Holder = Variable | string;

export const BITWISE = new Set(["&", "|", "^", "<<", ">>", ">>>", "~"]);
export const TO_INTEGER = new Set(["floor", "ceil", "round", "trunc", "imul", "clz32"]);
const KEEPING_INTEGERS = new Set(["+", "-", "*", "%", "&&", "||", "??"]);
const CHOOSING = new Set(["abs", "min", "max", "sign"]);
const INTEGER_ARRAY = /^((Int|Uint)(8|16|32)|Uint8Clamped)Array$/;

/** The `name` of `Math.name`. */
export function mathMember(node: AnyNode): string | undefined {
  return node.type === "MemberExpression" && isNamed(node.object, "Math") ? memberName(node) : undefined;
}

function keyName(key: AnyNode): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" ? key.name : undefined;
}

/** The bundler adds this helper only for Node, where it must not count as assigning a field named `value`. */
function keepsNames(statement: AnyNode): boolean {
  return /^__name\d*$/.test(declaratorOf(statement)?.id.name ?? "");
}

/** Tells from the text of one module alone which of its expressions give integers. */
export class Integers {
  readonly #variables: Variables;
  /** All that is assigned to each. A node that is no expression stands for a value that the text does not show. */
  readonly #values = new Map<Holder, AnyNode[]>();
  readonly #arrays = new Set<Holder>();
  readonly #integers = new Set<Holder>();

  constructor(program: Program) {
    this.#variables = new Variables(program);
    for (const statement of program.body.filter((one) => !keepsNames(one)))
      walk(statement, (node, parent) => this.#noteAssignments(node, parent, program));
    this.#settle(this.#arrays, (value) => this.#isArray(value));
    this.#settle(this.#integers, (value) => this.has(value));
  }

  has(node: AnyNode): boolean {
    switch (node.type) {
      case "Literal":
        return Number.isSafeInteger(node.value);
      case "UnaryExpression":
        return node.operator === "~" || (KEEPING_INTEGERS.has(node.operator) && this.has(node.argument));
      case "UpdateExpression":
        return this.has(node.argument);
      case "BinaryExpression":
      case "LogicalExpression":
        return this.#givesInteger(node.operator, node.left, node.right);
      case "AssignmentExpression":
        if (node.operator === "=") return this.has(node.right);
        return this.#givesInteger(node.operator.slice(0, -1), node.left, node.right);
      case "ConditionalExpression":
        return this.has(node.consequent) && this.has(node.alternate);
      case "CallExpression": {
        const name = mathMember(node.callee) ?? "";
        if (name === "pow" && node.arguments.length === 2)
          return this.#givesInteger("**", node.arguments[0], node.arguments[1]);
        return TO_INTEGER.has(name) || (CHOOSING.has(name) && node.arguments.every((one) => this.has(one)));
      }
      case "MemberExpression":
        if (memberName(node) === "length") return true;
        if (node.computed && memberName(node) === undefined) return this.#isArray(node.object);
        return this.#isIn(this.#integers, node);
      case "ForOfStatement":
        return this.#isArray(node.right);
      default:
        return this.#isIn(this.#integers, node);
    }
  }

  #givesInteger(operator: string, left: AnyNode, right: AnyNode): boolean {
    if (BITWISE.has(operator)) return true;
    // A literal has no sign.
    const keeps = KEEPING_INTEGERS.has(operator) || (operator === "**" && right.type === "Literal");
    return keeps && this.has(right) && this.has(left);
  }

  #isArray(node: AnyNode): boolean {
    const isClass = (one: AnyNode): boolean => one.type === "Identifier" && INTEGER_ARRAY.test(one.name);
    if (node.type === "NewExpression") return isClass(node.callee);
    if (node.type === "AssignmentExpression") return node.operator === "=" && this.#isArray(node.right);
    if (node.type !== "CallExpression") return this.#isIn(this.#arrays, node);
    if (node.callee.type !== "MemberExpression") return false;
    const [owner, method] = [node.callee.object, memberName(node.callee)];
    if (method === "of" || method === "from") return isClass(owner);
    return (method === "subarray" || method === "slice" || method === "fill") && this.#isArray(owner);
  }

  /** Another object's public field may be any module's. */
  #isIn(holders: Set<Holder>, node: AnyNode): boolean {
    if (node.type === "MemberExpression" && node.object.type !== "ThisExpression")
      if (node.property.type !== "PrivateIdentifier") return false;
    const holder = this.#holderOf(node);
    return holder !== undefined && holders.has(holder);
  }

  #holderOf(node: AnyNode): Holder | undefined {
    if (node.type === "Identifier") return this.#variables.find(node);
    if (node.type !== "MemberExpression") return undefined;
    return node.computed ? memberName(node) : keyName(node.property);
  }

  #noteAssignments(node: AnyNode, parent: AnyNode | undefined, unknown: AnyNode): void {
    const note = (holder: Holder | undefined, value: AnyNode): void => {
      if (holder !== undefined) getOrCreate(this.#values, holder, () => []).push(value);
    };
    if (node.type === "VariableDeclaration") {
      const isLoopHead = parent !== undefined && "left" in parent && parent.left === node;
      for (const { id, init } of node.declarations) {
        const value = isLoopHead ? parent : init;
        if (value) note(this.#holderOf(id), value);
      }
    } else if (
      node.type === "PropertyDefinition" ||
      node.type === "MethodDefinition" ||
      node.type === "Property"
    ) {
      if (node.value && parent?.type !== "ObjectPattern") note(keyName(node.key), node.value);
    } else if (node.type === "Identifier") {
      const declarations = this.#variables.find(node)?.declarations ?? [];
      if (declarations.some(({ type }) => type !== "VariableDeclarator")) note(this.#holderOf(node), unknown);
    } else if (node.type !== "VariableDeclarator") {
      for (const target of targetsOf(node)) note(this.#holderOf(target), node);
    }
  }

  /** Starts with every holder, so that a counter which only adds to itself stays in. */
  #settle(holders: Set<Holder>, fits: (value: AnyNode) => boolean): void {
    for (const holder of this.#values.keys()) holders.add(holder);
    for (let before = Infinity; holders.size < before; ) {
      before = holders.size;
      for (const holder of holders) if (!this.#values.get(holder)?.every(fits)) holders.delete(holder);
    }
  }
}
