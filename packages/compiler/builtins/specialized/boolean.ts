import { raiseTypeError } from "../shared/raise.js";
import { unwrap, wrap } from "./wrappers.js";

function thisBoolean(receiver: unknown): boolean {
  if (receiver === BooleanBuiltin.prototype) return false;
  const value = unwrap(receiver);
  if (typeof value !== "boolean")
    raiseTypeError("Boolean.prototype.valueOf requires that 'this' be a Boolean");
  return value;
}

export class BooleanBuiltin {
  static $call(value: unknown): boolean {
    return !!value;
  }

  static $construct(value: unknown): object {
    return wrap(!!value);
  }

  toString(): string {
    return thisBoolean(this) ? "true" : "false";
  }

  valueOf(): boolean {
    return thisBoolean(this);
  }
}
