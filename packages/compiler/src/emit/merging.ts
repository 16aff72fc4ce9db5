import { getOrCreate } from "../memoize.js";
import type { TypedFunction } from "../typed/ir.js";
import type { FunctionText } from "./function.js";

/** For each function, the text that serves it. */
export type Serving = Map<TypedFunction, FunctionText>;

/** Gives each function the first one that has the same key. */
function partition(functions: FunctionText[], keyOf: (text: FunctionText) => string): Serving {
  const firsts = new Map<string, FunctionText>();
  return new Map(functions.map((text) => [text.fn, getOrCreate(firsts, keyOf(text), () => text)]));
}

/**
 * Functions with the same text are taken to be one, and are split again for as long as their callees differ, which
 * also merges copies of mutual recursion.
 */
export function mergeFunctions(functions: FunctionText[], enabled: boolean): Serving {
  if (!enabled) return new Map(functions.map((text) => [text.fn, text]));
  let classes = partition(
    functions,
    (text) => `${text.directive}${text.returns}(${text.parameters})${text.body}`,
  );
  for (let count = 0; count !== new Set(classes.values()).size; ) {
    const known = classes;
    count = new Set(known.values()).size;
    classes = partition(functions, ({ fn, callees }) =>
      [fn, ...callees].map((one) => known.get(one)?.fn.id).join(),
    );
  }
  return classes;
}
