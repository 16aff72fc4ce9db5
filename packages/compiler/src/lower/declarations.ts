import type { AnyNode, Pattern, VariableDeclaration, VariableDeclarator } from "acorn";
import { isFunctionNode } from "../frontend/syntax.js";
import type { Value } from "../ir/ir.js";
import { nameOf } from "./bindings.js";
import { lowerClass } from "./classes.js";
import type { Context } from "./context.js";
import { tryCatch, tryFinally } from "./control.js";
import { lowerAwait } from "./coroutines.js";
import { lowerExpression } from "./expressions.js";
import { lowerFunction } from "./functions.js";
import { lowerHeld, lowerObject } from "./literals.js";
import { bindPattern } from "./patterns.js";

export function isUsing(node: AnyNode): boolean {
  return node.type === "VariableDeclaration" && node.kind.endsWith("using");
}

/** `rest` lowers what follows in the same scope, after which a `using` declaration disposes of its values. */
export function lowerDeclaration(cx: Context, node: VariableDeclaration, rest: () => void = () => {}): void {
  function from(start: number): void {
    for (let position = start; position < node.declarations.length; position++) {
      const declarator = node.declarations[position];
      if (node.kind === "var" && declarator.init === null && !wasLexical(cx, node, declarator)) continue;
      const value = lowerInitializer(cx, declarator);
      if (isUsing(node)) {
        bindDeclared(cx, node, declarator.id, value, () => from(position + 1));
        return;
      }
      bindPattern(cx, declarator.id, value, "initialize");
    }
    rest();
  }
  from(0);
}

function wasLexical(cx: Context, node: VariableDeclaration, { id }: VariableDeclarator): boolean {
  const binding = cx.bindingOf(id);
  return binding?.kind === "let" && cx.unit.source.wasLexical(node, binding.scope === cx.unit.scopes.top);
}

/** An object that a constant of the top level or of a module holds lives for ever, so it can be single. */
function lowerInitializer(cx: Context, { id, init }: VariableDeclarator): Value {
  if (!init) return cx.constant(undefined);
  if (id.type !== "Identifier") return lowerExpression(cx, init);
  const binding = cx.bindingOf(id);
  const isStatic =
    binding?.scope === cx.unit.scopes.top || (binding?.storage === "global" && binding.scope.holdsVars);
  const single = isStatic && !binding.reassigned;
  const builtinPath = binding && cx.unit.globalNames.get(binding);
  cx.at = init.start;
  if (init.type === "ObjectExpression") return lowerObject(cx, init, single, builtinPath);

  if (init.type === "ClassExpression" && builtinPath) return lowerClass(cx, init, builtinPath, builtinPath);
  if (isFunctionNode(init) && cx.unit.prepared.loaders.has(id.name))
    return lowerFunction(cx, init, "require", "loader");
  return lowerHeld(cx, init, nameOf(cx, id), single);
}

export function bindDeclared(
  cx: Context,
  declaration: VariableDeclaration,
  target: Pattern,
  value: Value,
  rest: () => void,
): void {
  if (!isUsing(declaration)) {
    bindPattern(cx, target, value, "initialize");
    rest();
    return;
  }
  const isAsync = declaration.kind === "await using";
  const disposer = cx.support("disposerOf", value, cx.constant(isAsync));
  bindPattern(cx, target, value, "initialize");
  function dispose(): void {
    const result = cx.newLocal(cx.constant(undefined));
    cx.unlessNullish(disposer, (method) => {
      cx.write(result, cx.call(method, cx.refine(value, { kind: "nullish" }, false), [], "dispose"));
    });
    if (isAsync) lowerAwait(cx, cx.read(result));
  }
  tryFinally(cx, rest, {
    onLeave: dispose,
    onError: (first) =>
      tryCatch(cx, dispose, (second) => cx.end("throw", cx.support("suppress", second, first))),
  });
}
