// A method of arrays sees any other object through a `ListView` of the built-ins.

import type { Operand } from "../analysis/steps.js";
import { internalKey } from "../ir/keys.js";
import type { Shape } from "../types/shapes.js";
import { call } from "./calls.js";
import type { Intrinsic } from "./intrinsics.js";
import { familyArms, type Planner } from "./planner.js";
import { getNamed } from "./reading.js";

const METHODS = new Set([
  ...["hasElement", "elementAt", "setElement", "deleteElement"],
  ...["appendElement", "lengthenArray", "shortenArray"],
]);

/** Among lists, the only instances that are not typed arrays are views. */
export function isView({ template, family }: Shape): boolean {
  return template.kind === "instance" && family.typedArray === undefined;
}

/** Runs an intrinsic, which for a view is the view's method of that name. */
export function throughViews(p: Planner, name: string, native: Intrinsic, args: Operand[]): Operand {
  const [list, ...rest] = args;
  if (!METHODS.has(name) || !list.type.shapes.some(isView)) return native(p, ...args);
  const onView = (view: Operand): Operand =>
    call(p, getNamed(p, view, internalKey(`$${name}`)), view, rest, name);
  return p.choose(list, [
    [list.type.filterShapes((shape) => !isView(shape)), (other) => native(p, other, ...rest)],
    ...familyArms(list.type.filterShapes(isView), onView),
  ]);
}
