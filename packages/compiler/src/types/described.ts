// A property that `Object.defineProperty` has made anything but plain holds one of these in place of its value.
// No program sees them, and one that defines none pays nothing.

import type { Accessor, Template } from "../ir/ir.js";
import type { SpecialKey } from "../ir/keys.js";
import { internalKey } from "../ir/keys.js";
import type { Shape } from "./shapes.js";

export const DESCRIBED_VALUE: SpecialKey = internalKey("described value");
export const DESCRIBED_ACCESSOR: Required<Accessor> = {
  getter: internalKey("getter"),
  setter: internalKey("setter"),
};

export type Attribute = "enumerable" | "configurable" | "writable";

export function attributeKey(name: Attribute): SpecialKey {
  return internalKey(name);
}

function withFields(name: string, keys: SpecialKey[]): Template {
  return { kind: "box", name, fields: keys.map((key) => ({ key, enumerable: false })) };
}

const common = [attributeKey("enumerable"), attributeKey("configurable")];

export const DATA_PROPERTY: Template = withFields("DataProperty", [
  ...common,
  attributeKey("writable"),
  DESCRIBED_VALUE,
]);
export const ACCESSOR_PROPERTY: Template = withFields("AccessorProperty", [
  ...common,
  DESCRIBED_ACCESSOR.getter,
  DESCRIBED_ACCESSOR.setter,
]);

export function isDescribed({ template }: Shape): boolean {
  return template === DATA_PROPERTY || template === ACCESSOR_PROPERTY;
}
