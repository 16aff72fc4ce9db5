import type {
  AnyNode,
  AssignmentExpression,
  BinaryExpression,
  UnaryExpression,
  UpdateExpression,
} from "acorn";
import { describe, memberName } from "../frontend/syntax.js";
import type { BinaryOperator, Value } from "../ir/ir.js";
import { nameOf } from "./bindings.js";
import { hasBrand } from "./brands.js";
import { asksType, shortCircuit, strictEquals } from "./conditions.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";
import { typeOfUndeclared } from "./global-names.js";
import { lowerHeld, lowerNamed } from "./literals.js";
import { lowerChain, lowerKey, lowerMember, lowerPlace } from "./members.js";
import { bindPattern, lowerSwap } from "./patterns.js";

export function lowerUnary(cx: Context, { operator, argument }: UnaryExpression): Value {
  if (operator === "delete") return lowerDelete(cx, argument);
  if (operator === "typeof" && argument.type === "Identifier" && cx.bindingOf(argument) === undefined) {
    const type = typeOfUndeclared(cx, argument.name);
    if (type !== undefined) return type;
  }
  const operand = lowerExpression(cx, argument);
  return operator === "void" ? cx.constant(undefined) : cx.unary(operator, operand);
}

function lowerDelete(cx: Context, node: AnyNode): Value {
  if (node.type === "ChainExpression") return lowerChain(cx, () => lowerDelete(cx, node.expression), true);
  if (node.type === "MemberExpression") {
    const { object, key } = lowerMember(cx, node);
    return cx.emit({ op: "delete" }, object, key);
  }
  lowerExpression(cx, node);
  return cx.constant(true);
}

/** Lowers `a / b` for a caller that rounds it, so that integers can divide as integers. */
export function lowerRoundedQuotient(
  cx: Context,
  node: AnyNode,
  operator: BinaryOperator,
): Value | undefined {
  if (node.type !== "BinaryExpression" || node.operator !== "/") return undefined;
  return cx.binary(operator, lowerExpression(cx, node.left), lowerExpression(cx, node.right));
}

function isNullish(cx: Context, node: AnyNode): boolean {
  if (node.type === "UnaryExpression") return node.operator === "void" && node.argument.type === "Literal";
  return (node.type === "Literal" && node.raw === "null") || cx.isGlobal(node, "undefined");
}

export function lowerBinary(cx: Context, node: BinaryExpression): Value {
  const { operator } = node;
  if (operator === "in") {
    const key = lowerKey(cx, node.left, node.left.type !== "PrivateIdentifier");
    const object = lowerExpression(cx, node.right);
    const has = cx.emit({ op: "has" }, object, key);
    const isOurs = hasBrand(cx, object, node.left);
    return isOurs === undefined ? has : shortCircuit(cx, "&&", has, () => isOurs);
  }
  const truncates = ["|", "&", "^", "<<", ">>", ">>>"].includes(operator);
  const quotient = truncates ? lowerRoundedQuotient(cx, node.left, "truncateDivide") : undefined;
  const left = quotient ?? lowerExpression(cx, node.left);
  const right = lowerExpression(cx, node.right);
  cx.at = node.start;
  const isEquality = ["===", "!==", "==", "!="].includes(operator);
  if (isEquality && (operator.length === 3 || asksType(cx, left, right) || asksType(cx, right, left))) {
    const equal = strictEquals(cx, left, right);
    return operator.startsWith("=") ? equal : cx.unary("!", equal);
  }
  if (operator === "==" || operator === "!=") {
    const equal = isNullish(cx, node.right) ? cx.unary("nullish", left) : cx.binary("==", left, right);
    return operator === "==" ? equal : cx.unary("!", equal);
  }
  return cx.binary(operator as BinaryOperator, left, right);
}

export function lowerUpdate(cx: Context, node: UpdateExpression): Value {
  const place = lowerPlace(cx, node.argument);
  const before = cx.unary("toNumeric", place.read());
  const operator = node.operator === "++" ? "+" : "-";
  const after = cx.emit({ op: "binary", operator, isUpdate: true }, before, cx.constant(1));
  place.write(after);
  return node.prefix ? after : before;
}

/** A prototype, or what a module exports, that is assigned during start-up. */
function staysForEver(cx: Context, target: AnyNode): boolean {
  const binding = cx.bindingOf(target);
  const isExports = binding !== undefined && cx.unit.fallbackOf(binding) !== undefined;
  return cx.scope.runsOnce && (isExports || memberName(target) === "prototype");
}

function isBuiltinPath(cx: Context, node: AnyNode): boolean {
  if (node.type === "MemberExpression") return !node.computed && isBuiltinPath(cx, node.object);
  return node.type === "Identifier" && !cx.bindingOf(node) && cx.unit.builtin(node.name) !== undefined;
}

export function lowerAssignment(cx: Context, { left, operator, right }: AssignmentExpression): Value {
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    const value = lowerExpression(cx, right);
    bindPattern(cx, left, value, "assign");
    return value;
  }
  const place = lowerPlace(cx, left);
  const name = left.type === "Identifier" ? nameOf(cx, left) : "";
  function assign(value: Value): Value {
    cx.at = left.start;
    place.write(value);
    return value;
  }
  if (operator === "=" && right.type === "LogicalExpression" && right.operator === "||") {
    // `Number.isInteger = Number.isInteger || …` changes nothing where the built-in has it.
    if (isBuiltinPath(cx, left) && describe(left) === describe(right.left) && isBuiltinPath(cx, right.left))
      return shortCircuit(cx, "||", place.read(), () => assign(lowerExpression(cx, right.right)));
  }
  if (operator === "=") return assign(lowerHeld(cx, right, name, staysForEver(cx, left)));
  const combine = operator.slice(0, -1);
  if (["&&", "||", "??"].includes(combine)) {
    return shortCircuit(cx, combine, place.read(), () => assign(lowerNamed(cx, right, name)));
  }
  return assign(cx.binary(combine as BinaryOperator, place.read(), lowerExpression(cx, right)));
}

/** Lowers an expression whose value nobody uses. */
export function lowerEffect(cx: Context, node: AnyNode): void {
  if (node.type === "AssignmentExpression" && lowerSwap(cx, node)) return;
  lowerExpression(cx, node);
}
