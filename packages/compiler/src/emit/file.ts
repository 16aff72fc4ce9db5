import { callsIn, type TypedFunction } from "../typed/ir.js";
import { entryPoints } from "./entry-points.js";
import { emitFunction, type FunctionText } from "./function.js";
import { chooseInlined, needsOwnFrame } from "./inlining.js";
import { mergeFunctions } from "./merging.js";
import type { Output } from "./output.js";
import { CALLEE_MARK } from "./scope.js";
import { identifierFrom } from "./text.js";

const GUARD_PREFIX = "guard_";

function heading({ returns, parameters }: FunctionText, name: string): string {
  return `${returns} ${name}(${parameters.join(", ") || "void"})`;
}

/** Calls the function, and returns with `so_throwing` set if an exception leaves it. */
function guardFor(text: FunctionText, name: string): string {
  const call = `${name}(${text.parameters.map((parameter) => parameter.split(" ")[1]).join(", ")})`;
  const body = text.returns === "void" ? `SO_GUARD(${call});` : `SO_GUARD_RESULT(${text.returns}, ${call});`;
  // gcc takes no caller to see what a function stores on its way to a throw, so it must not look into the guard.
  return `static __attribute__((noipa)) ${heading(text, GUARD_PREFIX + name)} { ${body} }`;
}

/** Input: a program whose passes have run. Output: one C file, to be linked with the runtime. */
export function emitFile(output: Output): string {
  const { merging, inlining } = output.facts.world.optimizations;
  const serving = mergeFunctions(
    output.program.functions.map((fn) => emitFunction(output, fn)),
    merging,
  );
  const textOf = (fn: TypedFunction): FunctionText => serving.get(fn) as FunctionText;
  const functions = [...new Set(serving.values())];
  const names = new Map(
    functions.map((text, position) => [text, `${identifierFrom(text.fn.code.name)}_f${position}`]),
  );
  const nameOf = (fn: TypedFunction): string => names.get(textOf(fn)) as string;
  const guardedCalls = functions.flatMap(({ fn }) => callsIn(fn).filter(({ isGuarded }) => isGuarded));
  const guarded = new Set(guardedCalls.map(({ callee }) => textOf(callee)));
  // Within a guard, gcc would optimize little.
  const staysWhole = (text: FunctionText): boolean => needsOwnFrame(text.fn) || guarded.has(text);
  const inlined = chooseInlined(serving, staysWhole);

  function declaration(text: FunctionText): string {
    const plain = `static ${text.fn.result.type.isEmpty ? "_Noreturn " : ""}${heading(text, nameOf(text.fn))}`;
    if (!inlining) return `${plain} __attribute__((noipa));`;
    if (text.fn.favoursSpeed) return `${plain} SO_FOR_SPEED;`;
    if (inlined.has(text)) return `inline __attribute__((always_inline)) ${plain};`;
    return staysWhole(text) ? `${plain} __attribute__((noinline));` : `${plain};`;
  }
  function definition(text: FunctionText): string {
    const body = text.body.replace(CALLEE_MARK, (_, index, isGuarded) => {
      return (isGuarded ? GUARD_PREFIX : "") + nameOf(text.callees[Number(index)]);
    });
    return `${text.directive}static ${heading(text, nameOf(text.fn))} ${body}`;
  }

  // This may lay out further families.
  const maps = output.maps.definitions();
  const sections = [
    '#include "solder.h"',
    ...output.layouts.definitions(),
    maps.join("\n"),
    ...output.statics.definitions(),
    functions.map(declaration).join("\n"),
    entryPoints(output, nameOf).join("\n"),
    [...guarded].map((text) => guardFor(text, nameOf(text.fn))).join("\n"),
    ...functions.map(definition),
  ];
  return `${sections.join("\n\n")}\n`;
}
