import { callWith, isObject } from "solder:intrinsics";
import { SuppressedErrorBuiltin } from "../shared/errors.js";
import { raiseTypeError } from "../shared/raise.js";

export function disposerOf(resource: unknown, async: boolean): unknown {
  if (resource === undefined || resource === null) return undefined;
  if (!isObject(resource)) raiseTypeError("Object expected");
  if (async) {
    const asyncMethod: unknown = (resource as AsyncDisposable)[Symbol.asyncDispose];
    if (typeof asyncMethod === "function") return asyncMethod;
    if (asyncMethod !== undefined && asyncMethod !== null) raiseTypeError("Object not disposable");
  }
  const method: unknown = (resource as Disposable)[Symbol.dispose];
  if (typeof method !== "function") raiseTypeError("Object not disposable");
  if (!async) return method;
  // What a synchronous method returns is not awaited.
  return async (): Promise<void> => {
    callWith(method, resource);
  };
}

export function suppress(error: unknown, suppressed: unknown): object {
  return new SuppressedErrorBuiltin(error, suppressed, "An error was suppressed during disposal");
}
