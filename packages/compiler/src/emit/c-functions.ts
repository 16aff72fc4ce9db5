import type { Tier } from "../facts/tiers.js";
import { callsIn, needsOwnFrame, type TypedFunction } from "../typed/ir.js";
import { entryPoints } from "./entry-points.js";
import { emitFunction, type FunctionText } from "./function.js";
import { guardBody } from "./guards.js";
import { inSourceOrder } from "./identities.js";
import { chooseInlined, sizeOf } from "./inlining.js";
import { mergeFunctions } from "./merging.js";
import type { Output } from "./output.js";
import { CALLEE_MARK } from "./scope.js";
import { identifierFrom, Names } from "./text.js";

/** A function of the C, but for its linkage, which depends on the file that it goes to. */
export interface CFunction {
  name: string;
  /** A `#line` for its heading, or nothing. */
  directive: string;
  heading: string;
  /** For its declaration. Each ends in a space. */
  attributes: string;
  body: string;
  /** One for each call. */
  callees: CFunction[];
  inlining: "always" | "never" | "optional";
  /** In operations and tests. */
  size: number;
  /** The label of its source file, and its offset in the bundle. */
  file: string;
  at: number;
  tier: Tier;
}

/** The functions of a program, and the entry points through which the runtime calls some of them. */
export interface CProgram {
  functions: CFunction[];
  entryPoints: string[];
  entered: CFunction[];
}

function headingOf({ returns, parameters }: FunctionText, name: string): string {
  return `${returns} ${name}(${parameters.join(", ") || "void"})`;
}

/** Names a function that stands for several copies. Any of those may come and go with an edit elsewhere. */
function contentOf({ returns, parameters, body }: FunctionText): string {
  return `${returns}(${parameters})${body.replace(/^#line.*/gm, "")}`;
}

function guardFor(text: FunctionText, guarded: CFunction): CFunction {
  const name = `guard_${guarded.name}`;
  return {
    ...guarded,
    name,
    directive: "",
    heading: headingOf(text, name),
    attributes: "SO_GUARDING ",
    body: guardBody(text, guarded.name),
    callees: [guarded],
    inlining: "never",
    size: 1,
  };
}

function attributesOf(fn: TypedFunction, inlining: CFunction["inlining"], mayInline: boolean): string {
  const ending = fn.result.type.isEmpty ? "_Noreturn " : "";
  if (!mayInline) return `${ending}__attribute__((noipa)) `;
  if (fn.favoursSpeed) return `${ending}SO_FOR_SPEED `;
  if (inlining === "always") return `${ending}inline __attribute__((always_inline)) `;
  return inlining === "never" ? `${ending}__attribute__((noinline)) ` : ending;
}

/** Input: a program whose passes have run. Output: its functions in C, named, with equal copies merged. */
export function emitFunctions(output: Output): CProgram {
  const { merging, inlining: mayInline } = output.facts.world.optimizations;
  const identified = inSourceOrder(output.program);
  const texts = identified.map(({ fn }) => emitFunction(output, fn));
  const serving = mergeFunctions(texts, merging);
  const textOf = (fn: TypedFunction): FunctionText => serving.get(fn) as FunctionText;
  const kept = identified.filter(({ fn }) => textOf(fn).fn === fn);
  const guardedCalls = kept.flatMap(({ fn }) => callsIn(fn).filter(({ isGuarded }) => isGuarded));
  const guarded = new Set(guardedCalls.map(({ callee }) => textOf(callee)));
  // A guard calls its function from assembly.
  const staysWhole = (text: FunctionText): boolean =>
    !mayInline || needsOwnFrame(text.fn) || guarded.has(text);
  const inlined = chooseInlined(serving, staysWhole);

  const merged = new Set(texts.filter((text) => textOf(text.fn) !== text).map(({ fn }) => textOf(fn)));
  const names = new Names();
  const functions = new Map<FunctionText, CFunction>();
  const guards = new Map<FunctionText, CFunction>();
  for (const { fn, identity, tier } of kept) {
    const text = textOf(fn);
    const name = names.add(
      `${identifierFrom(fn.code.name)}_f`,
      merged.has(text) ? contentOf(text) : identity,
    );
    const otherwise = staysWhole(text) ? "never" : "optional";
    const inlining = inlined.has(text) || fn.sharesRoots ? "always" : otherwise;
    const made: CFunction = {
      name,
      directive: text.directive,
      heading: headingOf(text, name),
      attributes: attributesOf(fn, inlining, mayInline),
      body: text.body,
      callees: [],
      inlining,
      size: sizeOf(fn),
      file: fn.code.source.labelAt(fn.code.at) ?? "top level",
      at: fn.code.at,
      tier,
    };
    functions.set(text, made);
    if (guarded.has(text)) guards.set(text, guardFor(text, made));
  }

  function call(calls: CFunction[], fn: TypedFunction, isGuarded = false): string {
    const callee = (isGuarded ? guards : functions).get(textOf(fn)) as CFunction;
    calls.push(callee);
    return callee.name;
  }
  for (const [text, made] of functions) {
    made.body = text.body.replace(CALLEE_MARK, (_, index, guard) =>
      call(made.callees, text.callees[Number(index)], guard !== ""),
    );
  }
  const entered: CFunction[] = [];
  return {
    // The guards have no `#line`, so they come before all that do.
    functions: [...guards.values(), ...functions.values()],
    entryPoints: entryPoints(output, (fn) => call(entered, fn)),
    entered,
  };
}
