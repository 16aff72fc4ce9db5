import type { AnyNode } from "acorn";
import type { Binding } from "../frontend/binding.js";
import type { Template, Value } from "../ir/ir.js";
import { initializeBinding, readBinding } from "./bindings.js";
import type { Context } from "./context.js";

// An object's brand says that a class has constructed it. Private methods need that test, since they lie in the
// prototype. So do the fields of a class that can be defined many times, since its definitions share them.
// Where the types settle the test, the brand takes no memory.

const BRAND: Template = { kind: "object", name: "Brand", fields: [] };

export function createBrand(cx: Context, brand: Binding): void {
  if (!brand.scope.runsOnce)
    initializeBinding(cx, brand, cx.emit({ op: "allocate", template: BRAND, single: false }));
}

function brandValue(cx: Context, brand: Binding): Value {
  return brand.scope.runsOnce ? cx.constant(true) : readBinding(cx, brand);
}

export function applyBrand(cx: Context, object: Value, brand: Binding): void {
  cx.emit({ op: "define" }, object, cx.constant(cx.unit.brandOf(brand)), brandValue(cx, brand));
}

/** Undefined where the key needs no such test. */
export function hasBrand(cx: Context, object: Value, key: AnyNode): Value | undefined {
  const brand = key.type === "PrivateIdentifier" ? cx.bindingOf(key)?.brand : undefined;
  return brand && cx.binary("===", cx.get(object, cx.unit.brandOf(brand)), brandValue(cx, brand));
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
