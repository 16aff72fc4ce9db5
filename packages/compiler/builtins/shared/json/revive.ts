import { callWith, defineOwn, isArray, isObject } from "solder:intrinsics";
import { enumerableKeys, hasOwnKey, readOwn } from "../../specialized/properties.js";
import { decimalText } from "../numbers/integer-text.js";

/** Passes a value's members through the reviver, and then the value itself. */
export function revive(holder: object, key: string, value: unknown, reviver: unknown): unknown {
  if (isArray(value)) {
    const length = value.length;
    for (let index = 0; index < length; index++) {
      const revived = revive(value, decimalText(index), value[index], reviver);
      if (revived === undefined) delete value[index];
      else value[index] = revived;
    }
  } else if (isObject(value)) {
    for (const name of enumerableKeys(value)) {
      const revived = revive(value, name, hasOwnKey(value, name) ? readOwn(value, name) : undefined, reviver);
      if (revived === undefined) delete (value as Record<string, unknown>)[name];
      else defineOwn(value, name, revived);
    }
  }
  return callWith(reviver, holder, key, value);
}
