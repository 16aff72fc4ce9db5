import { refuse } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";

function thisBoolean(value: unknown): boolean {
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
