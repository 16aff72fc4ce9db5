import type { Instance } from "../analysis/instance.js";
import { getOrCreate } from "../memoize.js";
import type { FunctionText } from "./function.js";

/** Gives each function the first one that has the same key. */
function partition(
  functions: FunctionText[],
  keyOf: (text: FunctionText) => string,
): Map<Instance, FunctionText> {
  const firsts = new Map<string, FunctionText>();
  return new Map(functions.map((text) => [text.instance, getOrCreate(firsts, keyOf(text), () => text)]));
}

/**
 * Output: for each instance, the function that serves it. Those with the same text are taken to be one, and
 * are split again for as long as their callees differ, which also merges copies of mutual recursion.
 */
export function mergeFunctions(functions: FunctionText[], enabled: boolean): Map<Instance, FunctionText> {
  if (!enabled) return new Map(functions.map((text) => [text.instance, text]));
  let classes = partition(functions, ({ returns, parameters, body }) => `${returns}(${parameters})${body}`);
  for (let count = 0; count !== new Set(classes.values()).size; ) {
    const known = classes;
    count = new Set(known.values()).size;
    classes = partition(functions, ({ instance, callees }) =>
      [instance, ...callees].map((one) => known.get(one)?.instance.id).join(),
    );
  }
  return classes;
}
