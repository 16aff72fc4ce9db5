import type { RootName } from "../analysis/call-graph.js";
import type { Instance } from "../analysis/instance.js";
import type { Facts } from "../facts/facts.js";
import { CALLEE } from "../ir/ir.js";
import { memoize } from "../memoize.js";
import { CaseMerger } from "./cases.js";
import { FunctionFreezer, type Signature } from "./freeze-function.js";
import type { Register, TypedFunction } from "./ir.js";
import { TypedProgram } from "./program.js";

function overflowOf(facts: Facts, instance: Instance): TypedFunction["onOverflow"] {
  if (!instance.checksStack) return undefined;
  return instance.throwsOverflow && facts.exceptions.propagatesFrom(instance) ? "throw" : "report";
}

function declare(facts: Facts, instance: Instance): Signature {
  const inputs = instance.parameters.map((cell) => {
    const register: Register = { type: cell.type, as: facts.heldAs(cell) };
    return { type: cell.type, register: register.as === "none" ? undefined : register };
  });
  const fn: TypedFunction = {
    id: instance.id,
    code: instance.code,
    parameters: inputs.flatMap(({ register }) => register ?? []),
    result: { type: instance.returns.type, as: facts.heldAs(instance.returns) },
    blocks: [],
    closure: instance.code.role === "coroutine" ? inputs[CALLEE] : undefined,
    onOverflow: overflowOf(facts, instance),
    countsDepth: false,
    favoursSpeed: false,
    rootCount: 0,
    sharesRoots: false,
    runsInHandler: facts.sharing.runsInHandler(instance),
  };
  return { fn, inputs };
}

/** Input: an analysed program with no refusals. Output: what it needs of each function, in the typed IR. */
export function freeze(facts: Facts): TypedProgram {
  const { instances, roots } = facts.graph;
  const signatureOf = memoize((instance: Instance) => declare(facts, instance));
  const merger = new CaseMerger(facts);
  const functions = [...instances].map((instance) =>
    new FunctionFreezer(merger, instance, signatureOf).freeze(),
  );
  const entries = Object.entries(roots).map(([name, root]) => [name, signatureOf(root).fn]);
  return new TypedProgram(facts, functions, Object.fromEntries(entries) as Record<RootName, TypedFunction>);
}
