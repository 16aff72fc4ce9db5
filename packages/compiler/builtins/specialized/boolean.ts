import { createObject, isObject, refuse } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";

interface Wrapper {
  $boolean?: boolean;
}

export function wrapBoolean(value: unknown, prototype: unknown): object {
  const wrapper: Wrapper = createObject(prototype);
  wrapper.$boolean = !!value;
  return wrapper;
}

function thisBoolean(receiver: unknown): boolean {
  if (receiver === BooleanBuiltin.prototype) return false;
  const value = isObject(receiver) ? (receiver as Wrapper).$boolean : receiver;
  if (typeof value !== "boolean")
    raiseTypeError("Boolean.prototype.valueOf requires that 'this' be a Boolean");
  return value;
}

export class BooleanBuiltin {
  static $call(value: unknown): boolean {
    return !!value;
  }

  static $construct(): never {
    return refuse("new Boolean makes a wrapper object", "Call Boolean(value) without new.");
  }

  toString(): string {
    return thisBoolean(this) ? "true" : "false";
  }

  valueOf(): boolean {
    return thisBoolean(this);
  }
}
