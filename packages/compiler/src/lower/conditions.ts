import type { Expression } from "acorn";
import type { Block, Relation, Test, Value } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import type { Context } from "./context.js";
import { lowerExpression } from "./expressions.js";

/** A test of `subject` that has the outcome of the branch, or the opposite one. */
interface Fact {
  subject: Value;
  test: Test;
  other?: Value;
  negated?: boolean;
}

const mirrored: Record<Relation, Relation> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const predicates = new Set(["isArray", "isIndexed", "iteratesByIndex", "isObject", "isSmallInteger"]);

function isRelation(operator: string): operator is Relation {
  return operator in mirrored;
}

function constantKey(cx: Context, value: Value): Key | undefined {
  const constant = cx.constantOf(value);
  return typeof constant === "string" || typeof constant === "object" ? (constant ?? undefined) : undefined;
}

/** `at + 4 <= end` also says something of `at`. */
function comparison(cx: Context, subject: Value, relation: Relation, other: Value): Fact {
  const { operation, args } = cx.definitionOf(subject);
  const offset = operation.op === "binary" && operation.operator === "+" ? cx.constantOf(args[1]) : undefined;
  if (typeof offset === "number" && Number.isInteger(offset) && cx.localHolding(subject) === undefined) {
    return { subject: args[0], test: { kind: "compare", relation, offset }, other };
  }
  return { subject, test: { kind: "compare", relation, offset: 0 }, other };
}

function factsOf(cx: Context, condition: Value): Fact[] {
  const { operation, args } = cx.definitionOf(condition);
  const [subject, other] = args;
  if (operation.op === "typeIs") return [{ subject, test: { kind: "typeOf", name: operation.name } }];
  if (operation.op === "intrinsic" && predicates.has(operation.name)) {
    return [{ subject, test: { kind: "predicate", name: operation.name } }];
  }
  if (operation.op === "has") {
    const key = constantKey(cx, other);
    return key === undefined ? [] : [{ subject, test: { kind: "hasKey", key } }];
  }
  const operator = operation.op === "unary" || operation.op === "binary" ? operation.operator : "";
  if (operator === "!") return factsOf(cx, subject).map((fact) => ({ ...fact, negated: !fact.negated }));
  if (operator === "nullish") return [{ subject, test: { kind: "nullish" } }];
  if (operator === "instanceof") return [{ subject, test: { kind: "instanceOf" }, other }];
  if (operator === "===") {
    const test: Test = { kind: "equals" };
    return [
      { subject, test, other },
      { subject: other, test, other: subject },
    ];
  }
  if (isRelation(operator)) {
    return [comparison(cx, subject, operator, other), comparison(cx, other, mirrored[operator], subject)];
  }
  return [{ subject: condition, test: { kind: "truthy" } }];
}

/** Narrows the local that holds the subject or, as in `node.kind === "leaf"`, the subject's owner. */
function learn(cx: Context, { subject, test, other, negated = false }: Fact, taken: boolean): void {
  let local = cx.localHolding(subject);
  let property: Key | undefined;
  const { operation, args } = cx.definitionOf(subject);
  if (local === undefined && operation.op === "get" && args.length === 2 && test.kind !== "compare") {
    property = constantKey(cx, args[1]);
    if (property !== undefined) local = cx.localHolding(args[0]);
  }
  if (local === undefined) return;
  const operands = other === undefined ? [] : [other];
  cx.narrow(
    local,
    cx.emit({ op: "refine", test, outcome: taken !== negated, property }, cx.read(local), ...operands),
  );
}

/** Branches on a value's truth, and on each side narrows the locals that the branch says something of. */
export function branchOn(cx: Context, condition: Value, ifTrue: Block, ifFalse: Block): void {
  const facts = factsOf(cx, condition);
  const [yes, no] = [cx.newBlock(), cx.newBlock()];
  cx.end("branch", cx.unary("truthy", condition), yes, no);
  for (const taken of [true, false]) {
    cx.start(taken ? yes : no);
    for (const fact of facts) learn(cx, fact, taken);
    cx.jump(taken ? ifTrue : ifFalse);
  }
}

export function lowerCondition(cx: Context, node: Expression, ifTrue: Block, ifFalse: Block): void {
  if (node.type === "UnaryExpression" && node.operator === "!") {
    lowerCondition(cx, node.argument, ifFalse, ifTrue);
  } else if (node.type === "LogicalExpression" && node.operator !== "??") {
    const second = cx.newBlock();
    if (node.operator === "&&") lowerCondition(cx, node.left, second, ifFalse);
    else lowerCondition(cx, node.left, ifTrue, second);
    cx.start(second);
    lowerCondition(cx, node.right, ifTrue, ifFalse);
  } else {
    branchOn(cx, lowerExpression(cx, node), ifTrue, ifFalse);
  }
}

export function lowerIf(cx: Context, test: Expression, ifTrue: () => void, ifFalse: () => void): void {
  const [yes, no, after] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  lowerCondition(cx, test, yes, no);
  cx.start(yes);
  ifTrue();
  cx.jump(after);
  cx.start(no);
  ifFalse();
  cx.continueIn(after);
}

/** `left && right`, `left || right` or `left ?? right`. */
export function shortCircuit(cx: Context, operator: string, left: Value, right: () => Value): Value {
  const [keep, replace, after] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  const result = cx.newLocal();
  if (operator === "??") branchOn(cx, cx.unary("nullish", left), replace, keep);
  else if (operator === "&&") branchOn(cx, left, replace, keep);
  else branchOn(cx, left, keep, replace);
  cx.start(keep);
  cx.write(result, cx.refine(left, { kind: operator === "??" ? "nullish" : "truthy" }, operator === "||"));
  cx.jump(after);
  cx.start(replace);
  cx.write(result, right());
  cx.continueIn(after);
  return cx.read(result);
}

/** Whether the first is a `typeof`, and the second a string. */
export function asksType(cx: Context, left: Value, right: Value): boolean {
  const { operation } = cx.definitionOf(left);
  return (
    operation.op === "unary" && operation.operator === "typeof" && typeof cx.constantOf(right) === "string"
  );
}

export function strictEquals(cx: Context, left: Value, right: Value): Value {
  if (asksType(cx, right, left)) return strictEquals(cx, right, left);
  if (!asksType(cx, left, right)) return cx.binary("===", left, right);
  return cx.emit({ op: "typeIs", name: cx.constantOf(right) as string }, cx.definitionOf(left).args[0]);
}
