import type { Value } from "../ir/ir.js";
import { checkSuperWasCalled } from "./bindings.js";
import type { Cleanup, Context, JumpTarget } from "./context.js";

/** Runs the cleanups from the innermost out to `depth`, each in its own surroundings, and then `leave`. */
function unwind(cx: Context, depth: number, leave: () => void): void {
  const { enclosing, handler, scope } = cx;
  for (let level = enclosing.length - 1; level >= depth; level--) {
    const region = enclosing[level];
    if (!("run" in region)) continue;
    cx.enclosing = enclosing.slice(0, level);
    cx.scope = region.scope;
    cx.setHandler(region.handler);
    region.run();
  }
  leave();
  cx.enclosing = enclosing;
  cx.scope = scope;
  cx.setHandler(handler);
}

/** For a result that is no object. */
function checkDerivedResult(cx: Context, value: Value): void {
  const { operation } = cx.definitionOf(value);
  if (operation.op !== "constant" || operation.value !== undefined) {
    cx.when(cx.unary("!", cx.emit({ op: "typeIs", name: "undefined" }, value)), () => {
      cx.support("raiseTypeError", cx.constant("Derived constructors may only return object or undefined"));
    });
  }
  checkSuperWasCalled(cx);
}

export function lowerReturn(cx: Context, value: Value): void {
  unwind(cx, 0, () => {
    if (cx.construction?.isDerived && cx.definitionOf(value).operation.op !== "constant") {
      cx.when(
        cx.intrinsic("isObject", value),
        () => {},
        () => checkDerivedResult(cx, value),
      );
    } else if (cx.construction?.isDerived) {
      checkDerivedResult(cx, value);
    }
    cx.end("return", value);
  });
}

export function lowerJump(cx: Context, kind: "break" | "continue", label: string | undefined): void {
  const depth = cx.enclosing.findLastIndex((region) => {
    if ("run" in region) return false;
    if (kind === "continue" && region.continueTo === undefined) return false;
    if (label !== undefined) return region.labels.includes(label);
    return region.breakable;
  });
  const { breakTo, continueTo = breakTo } = cx.enclosing[depth] as JumpTarget;
  unwind(cx, depth, () => cx.jump(kind === "break" ? breakTo : continueTo));
}

export function within(cx: Context, region: JumpTarget | Cleanup, body: () => void): void {
  cx.enclosing.push(region);
  body();
  cx.enclosing.pop();
}

/** `guard` gives a value that, where it is undefined, shows that the handler only passes the error on. */
export function tryCatch(
  cx: Context,
  body: () => void,
  onError: (error: Value) => void,
  guard?: () => Value,
): void {
  const outer = cx.handler;
  const [handler, after] = [cx.newBlock(), cx.newBlock()];
  cx.setHandler(handler);
  body();
  cx.setHandler(outer);
  cx.jump(after);
  cx.start(handler);
  onError(cx.emit({ op: "caught" }, ...(guard ? [guard()] : [])));
  cx.continueIn(after);
}

export interface Finalizer {
  /** For every way out but an exception. */
  onLeave(): void;
  /** The error is thrown again afterwards. */
  onError(error: Value): void;
  guard?(): Value;
}

export function tryFinally(cx: Context, body: () => void, { onLeave, onError, guard }: Finalizer): void {
  const cleanup: Cleanup = { run: onLeave, handler: cx.handler, scope: cx.scope };
  function passOn(error: Value): void {
    onError(error);
    cx.end("rethrow", error);
  }
  tryCatch(cx, () => within(cx, cleanup, body), passOn, guard);
  onLeave();
}
