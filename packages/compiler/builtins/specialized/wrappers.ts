import { createObject, defineData, isObject, prototypeOf, refuse } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";

interface Wrapper {
  $wrapped?: boolean | number | string;
}

export function wrap(value: boolean | number | string, prototype: unknown = prototypeOf(value)): object {
  const wrapper: Wrapper = createObject(prototype);
  wrapper.$wrapped = value;
  if (typeof value !== "string") return wrapper;
  for (let index = 0; index < value.length; index++)
    defineData(wrapper, index as never, true, false, false, value[index]);
  defineData(wrapper, "length", false, false, false, value.length);
  return wrapper;
}

/** The primitive in a wrapper object, and any other value as it is. */
export function unwrap(value: unknown): unknown {
  return isObject(value) ? ((value as Wrapper).$wrapped ?? value) : value;
}

/** As `unwrap`, but through the wrapper's own `toString` or `valueOf`. */
export function primitiveIn(value: unknown): unknown {
  const wrapped = isObject(value) ? (value as Wrapper).$wrapped : undefined;
  if (typeof wrapped === "string") return `${value}`;
  return typeof wrapped === "number" ? +(value as number) : (wrapped ?? value);
}

export function toObject(value: unknown): object {
  if (isObject(value)) return value;
  if (typeof value === "boolean" || typeof value === "number" || typeof value === "string")
    return wrap(value);
  if (value === undefined || value === null) raiseTypeError("Cannot convert undefined or null to object");
  return refuse(
    "a symbol or a bigint cannot be put in a wrapper object",
    "Test with typeof, and use the value itself.",
  );
}
