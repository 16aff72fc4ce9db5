import type { Image } from "../image/image.js";
import type { Routine } from "../image/routine.js";
import { StackDepths } from "../image/stack-depth.js";
import type { Layout } from "./layout.js";
import type { StackUse } from "./stack-use.js";

/** A function that checks the stack calls one of these where the check fails. */
const ON_OVERFLOW = ["so_throw_overflow", "so_stack_overflow"];

/** A failed check lists its callers at the bottom of the stack, for the report. This agrees with the runtime. */
const CALLERS_BYTES = 96;

/** The margin may always take this much, and otherwise at most a part of the stack. */
const ALWAYS_ALLOWED = 512;
const STACK_PARTS = 3;

function checkersIn(image: Image): Routine[] {
  const targets = ON_OVERFLOW.flatMap((name) => image.named(name)?.address ?? []);
  if (targets.length === 0) return [];
  return image.routines().filter(({ calls }) => calls.some(({ target = -1 }) => targets.includes(target)));
}

/**
 * How far before the stack's end a recursion is stopped, or 0 if there is none. This is what can be taken from one
 * check to the next, with a collection and the interrupts. That is a worst case, which a program may never meet, so
 * it never gets stack that the program may need without recursing. Nested async calls count as a recursion, though
 * they are ordinary use, so where there are any it leaves them half of the rest.
 */
export function stackMargin(image: Image, layout: Layout, use: StackUse): number {
  const { target, interruptPriorities, hasCoroutines } = layout;
  const checkers = checkersIn(image);
  if (checkers.length === 0) return 0;
  const thrower = image.named(ON_OVERFLOW[0]);
  const toThrow = thrower === undefined ? 0 : new StackDepths(image).of(thrower);
  const ends = new Map(checkers.map(({ address, frame }) => [address, frame + toThrow]));
  const depths = new StackDepths(image, ends);
  const between = Math.max(...checkers.map((routine) => depths.of(routine)));
  const needed = between + interruptPriorities * use.perHandler + CALLERS_BYTES;
  const rest = target.stackSize - use.worstCase;
  const spare = Math.floor(Math.min(target.stackSize / STACK_PARTS, hasCoroutines ? rest / 2 : rest));
  return Math.min(needed, Math.max(ALWAYS_ALLOWED, spare));
}
