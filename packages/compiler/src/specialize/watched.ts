// What keeps an interrupt handler from seeing an object half changed. For any other object, these come to nothing.

import type { Operand } from "../analysis/steps.js";
import { isArray } from "../types/shapes.js";
import { Kind, Type } from "../types/type.js";
import type { Intrinsic } from "./intrinsics.js";
import { constant, NOTHING, type Planner } from "./planner.js";

export function isWatched(p: Planner, { type }: Operand): boolean {
  return type.shapes.some((shape) => shape.isWatched.read(p.plan));
}

function maskFor(p: Planner, object: Operand): Operand {
  return isWatched(p, object) ? p.primitive("disableInterrupts", [], Type.range(0, 1)) : constant(0);
}

function unmaskFor(p: Planner, object: Operand, state: Operand): Operand {
  return isWatched(p, object) ? p.primitive("restoreInterrupts", [state]) : NOTHING;
}

export function inOneStep(p: Planner, object: Operand, body: () => Operand): Operand {
  const state = maskFor(p, object);
  const result = body();
  unmaskFor(p, object, state);
  return result;
}

/** A draft would lose what a handler wrote to the array meanwhile. */
function withDraft(p: Planner, list: Operand, body: (array: Operand) => Operand): Operand {
  const arrays = list.type.only(Kind.shape).filterShapes(isArray);
  const isChanged = arrays.shapes.some((shape) => shape.isChangedByHandlers.read(p.plan));
  if (isChanged || !isWatched(p, { type: arrays })) return list;
  return p.choose(list, [
    [arrays, body],
    [list.type.filterShapes((shape) => !isArray(shape)), (other) => other],
  ]);
}

export const watchedIntrinsics: Record<string, Intrinsic> = {
  isWatched: (p, object) => constant(isWatched(p, object)),
  maskFor,
  unmaskFor,
  draftOf: (p, list) => withDraft(p, list, (array) => p.primitive("draftArray", [array], array.type)),
  publishDraft(p, list, draft) {
    withDraft(p, list, (array) => p.primitive("publishArray", [array, draft]));
    return NOTHING;
  },
};
