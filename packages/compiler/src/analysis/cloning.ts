import type { IrFunction } from "../ir/ir.js";
import type { Instance, Origin } from "./instance.js";

const SMALL_FUNCTION = 20;
const SMALL_BUILTIN = 8;
const MAX_SMALL_DEPTH = 3;
const MAX_DEPTH = 12;

const specialized = new WeakMap<IrFunction, boolean>();

/** Whether it is one of the built-ins that each call site must have to itself. */
export function isSpecialized(code: IrFunction): boolean {
  if (!code.source.isBuiltin) return false;
  if (!specialized.has(code)) {
    const file = code.source.locate(code.at)?.file ?? "";
    // Every `toString` and `valueOf` can lead back to `toPrimitive`, so its copies would multiply.
    specialized.set(code, /[\\/]builtins[\\/]specialized[\\/]/.test(file) && code.name !== "toPrimitive");
  }
  return specialized.get(code) === true;
}

/** The built-ins that throw on behalf of the language. In an interrupt handler they end the program instead. */
export function isRaise(code: IrFunction): boolean {
  return code.source.isBuiltin && code.name.startsWith("raise");
}

function* ancestry(instance: Instance): Generator<Instance> {
  for (let next: Instance | undefined = instance; next; next = next.origin?.caller) yield next;
}

/** Whether a call gets a copy of its own. A recursive one does not. */
export function deservesCopy(
  code: IrFunction,
  { caller, instruction }: Origin,
  copiesSmall: boolean,
): boolean {
  if (code.role === "coroutine" || code.role === "topLevel" || isRaise(code)) return false;
  if (caller.depth >= MAX_DEPTH) return false;
  const callers = [...ancestry(caller)];
  if (isSpecialized(code)) {
    return !callers.some((other) => other.code === code && other.origin?.instruction === instruction);
  }
  if (callers.some((other) => other.code === code)) return false;
  if (code.source.isBuiltin) return code.graph().size <= SMALL_BUILTIN;
  const smallCopies = callers.filter((other) => other.origin && !other.code.source.isBuiltin);
  return copiesSmall && code.graph().size <= SMALL_FUNCTION && smallCopies.length < MAX_SMALL_DEPTH;
}
