import type { Diagnostic } from "@solder-os/compiler";
import type TS from "typescript";
import { locateNode, nodesIn, ts } from "./typescript.js";

/** Whether it is `for (;;)` or `while (true)`, and nothing in it waits or leaves. */
function neverYields(loop: TS.Node): boolean {
  const isEndless = ts.isForStatement(loop)
    ? loop.condition === undefined
    : ts.isWhileStatement(loop) && loop.expression.kind === ts.SyntaxKind.TrueKeyword;
  const { AwaitExpression, AwaitKeyword, BreakStatement, ReturnStatement, ThrowStatement, YieldExpression } =
    ts.SyntaxKind;
  const waysOut = [
    AwaitExpression,
    AwaitKeyword,
    BreakStatement,
    ReturnStatement,
    ThrowStatement,
    YieldExpression,
  ];
  return (
    isEndless && !nodesIn(loop, (node) => !ts.isFunctionLike(node)).some(({ kind }) => waysOut.includes(kind))
  );
}

/** Promises that are dropped where that cannot be meant: that of `sleep`, and any in a loop that never yields. */
export function findLostWaits(checker: TS.TypeChecker, file: TS.SourceFile): Diagnostic[] {
  return nodesIn(file).flatMap((node) => {
    if (!ts.isExpressionStatement(node) || !ts.isCallExpression(node.expression)) return [];
    const call = node.expression;
    const name = call.expression.getText();
    const isInBusyLoop = ts.findAncestor(node, (outer) =>
      ts.isFunctionLike(outer) ? "quit" : neverYields(outer),
    );
    if (name !== "sleep" && !isInBusyLoop) return [];
    if (checker.getTypeAtLocation(call).getSymbol()?.name !== "Promise") return [];
    const effect = isInBusyLoop ? "this loop never lets timers or events run" : "nothing is delayed";
    return {
      location: locateNode(call),
      reason: `nothing waits for this call, so ${effect}`,
      hint: "Put `await` before it.",
    };
  });
}
