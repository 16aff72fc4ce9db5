import type { AnyNode } from "acorn";
import type { Binding } from "../frontend/binding.js";
import type { Value } from "../ir/ir.js";
import { readBinding } from "./bindings.js";
import type { Context } from "./context.js";

// Each definition of a class has private names of its own. Where one text can be defined many times, they share
// their fields, and an object's brand says which class they belong to.

export function applyBrand(cx: Context, object: Value, self: Binding): void {
  cx.emit({ op: "define" }, object, cx.constant(cx.unit.brandOf(self)), readBinding(cx, self));
}

/** Undefined where the key needs no such test. */
export function hasBrand(cx: Context, object: Value, key: AnyNode): Value | undefined {
  const self = key.type === "PrivateIdentifier" ? cx.bindingOf(key)?.brand : undefined;
  return self && cx.binary("===", cx.get(object, cx.unit.brandOf(self)), readBinding(cx, self));
}

export function checkBrand(cx: Context, object: Value, key: AnyNode): void {
  const matches = hasBrand(cx, object, key);
  if (matches === undefined) return;
  cx.when(cx.unary("!", matches), () => {
    cx.support(
      "raiseTypeError",
      cx.constant("The object is not of the class that declares this private member"),
    );
  });
}
