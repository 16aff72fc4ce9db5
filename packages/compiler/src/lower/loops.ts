import type { DoWhileStatement, ForInStatement, ForOfStatement, ForStatement, WhileStatement } from "acorn";
import type { Block, Value } from "../ir/ir.js";
import { inScopeOf, renewBoxes } from "./bindings.js";
import { lowerCondition } from "./conditions.js";
import type { Context } from "./context.js";
import { within } from "./control.js";
import { bindDeclared, lowerDeclaration } from "./declarations.js";
import { lowerExpression } from "./expressions.js";
import { Iteration } from "./iteration.js";
import { lowerEffect } from "./operators.js";
import { bindPattern } from "./patterns.js";
import { lowerStatement } from "./statements.js";

type CountedLoop = ForStatement | WhileStatement | DoWhileStatement;

export function lowerLoop(cx: Context, node: CountedLoop, labels: string[]): void {
  inScopeOf(cx, node, () => {
    const init = node.type === "ForStatement" ? node.init : undefined;
    if (init?.type === "VariableDeclaration") {
      lowerDeclaration(cx, init, () => repeat(cx, node, labels));
    } else {
      if (init) lowerEffect(cx, init);
      repeat(cx, node, labels);
    }
  });
}

function repeat(cx: Context, node: CountedLoop, labels: string[]): void {
  const [test, body, continueTo, breakTo] = [cx.newBlock(), cx.newBlock(), cx.newBlock(), cx.newBlock()];
  renewBoxes(cx);
  cx.jump(node.type === "DoWhileStatement" ? body : test);
  cx.start(test);
  if (node.test) lowerCondition(cx, node.test, body, breakTo);
  cx.continueIn(body);
  within(cx, { labels, breakable: true, breakTo, continueTo }, () => lowerStatement(cx, node.body));
  cx.continueIn(continueTo);
  renewBoxes(cx);
  if (node.type === "ForStatement" && node.update) lowerEffect(cx, node.update);
  cx.jump(test);
  cx.start(breakTo);
}

function lowerPass(cx: Context, node: ForOfStatement | ForInStatement, value: Value): void {
  inScopeOf(cx, node, () => {
    const { left } = node;
    if (left.type === "VariableDeclaration") {
      bindDeclared(cx, left, left.declarations[0].id, value, () => lowerStatement(cx, node.body));
    } else {
      bindPattern(cx, left, value, "assign");
      lowerStatement(cx, node.body);
    }
  });
}

function iterate(
  cx: Context,
  iteration: Iteration,
  labels: string[],
  pass: (value: Value, next: Block) => void,
): void {
  const [continueTo, breakTo] = [cx.newBlock(), cx.newBlock()];
  iteration.protect(() => {
    cx.continueIn(continueTo);
    const value = iteration.next(breakTo);
    within(cx, { labels, breakable: true, breakTo, continueTo }, () => pass(value, continueTo));
    cx.jump(continueTo);
    cx.start(breakTo);
  });
}

function lowerSubject(cx: Context, { left, right }: ForInStatement | ForOfStatement): Value {
  return inScopeOf(cx, left, () => lowerExpression(cx, right));
}

export function lowerForOf(cx: Context, node: ForOfStatement, labels: string[]): void {
  const iteration = new Iteration(cx, lowerSubject(cx, node), node.await);
  iterate(cx, iteration, labels, (value) => lowerPass(cx, node, value));
}

export function lowerForIn(cx: Context, node: ForInStatement, labels: string[]): void {
  const object = lowerSubject(cx, node);
  iterate(cx, new Iteration(cx, cx.support("forInKeys", object)), labels, (key, next) => {
    const isObject = cx.intrinsic("isObject", object);
    cx.when(isObject, () => {
      const owner = cx.refine(object, { kind: "predicate", name: "isObject" }, true);
      const wasDeleted = cx.unary("!", cx.emit({ op: "has" }, owner, key));
      cx.when(wasDeleted, () => cx.jump(next));
    });
    lowerPass(cx, node, key);
  });
}
