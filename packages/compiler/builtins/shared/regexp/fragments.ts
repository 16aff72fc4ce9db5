import {
  BACKWARD,
  CHECK_PROGRESS,
  CLEAR,
  COUNT,
  CUT,
  FAIL,
  FORK,
  JUMP,
  JUMP_BACK,
  LONG_SET,
  LOOK,
  SAVE,
  SET,
  SPAN,
  UNBOUNDED,
  UNIT,
} from "./instructions.js";
import { END_OF_POINTS, type PointSet } from "./point-sets.js";

/** The instructions for a part of a pattern. Their offsets are relative, so they can stand anywhere. */
export interface Fragment {
  readonly code: string;
  readonly mayBeEmpty: boolean;
  /** It is one instruction, which matches one character. */
  readonly isSingle: boolean;
}

export interface Quantifier {
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
}

export function fragment(code: string, mayBeEmpty: boolean, isSingle = false): Fragment {
  return { code, mayBeEmpty, isSingle };
}

export function unit(value: number): string {
  return String.fromCharCode(value);
}

export function pair(first: number, second: number): string {
  return unit(first) + unit(second);
}

function long(value: number): string {
  return pair(value >> 16, value);
}

/** The direction is 0 or BACKWARD. */
export function oneOf(set: PointSet, direction: number): Fragment {
  const first = set[0] | 0;
  if (set.length === 2 && set[1] === first + 1 && first < 0xd800) {
    return fragment(pair(UNIT + direction, first), false, true);
  }
  const count = set[set.length - 1] === END_OF_POINTS ? set.length - 1 : set.length;
  const isLong = set[count - 1] > 0xffff;
  let code = pair((isLong ? LONG_SET : SET) + direction, count);
  for (let index = 0; index < count; index++) code += isLong ? long(set[index] | 0) : unit(set[index] | 0);
  return fragment(code, false, true);
}

export function either(first: Fragment, second: Fragment): Fragment {
  const taken = first.code + pair(JUMP, second.code.length);
  return fragment(pair(FORK, taken.length) + taken + second.code, first.mayBeEmpty || second.mayBeEmpty);
}

export function captured(body: Fragment, group: number, direction: number): Fragment {
  const start = pair(SAVE, group * 2);
  const end = pair(SAVE, group * 2 + 1);
  return fragment(
    direction === BACKWARD ? end + body.code + start : start + body.code + end,
    body.mayBeEmpty,
  );
}

export function lookaround(body: Fragment, isNegative: boolean): Fragment {
  const onMatch = body.code + unit(CUT) + (isNegative ? unit(FAIL) : pair(JUMP, 1));
  return fragment(pair(LOOK, onMatch.length) + onMatch + (isNegative ? "" : unit(FAIL)), true);
}

export function clear(firstRegister: number, count: number): string {
  return count === 0 ? "" : pair(CLEAR, firstRegister) + unit(count);
}

/** Chooses between the next so many units and what follows them. */
function choice(length: number, isLazy: boolean): string {
  return isLazy ? pair(FORK, 2) + pair(JUMP, length) : pair(FORK, length);
}

function looping(code: string): string {
  return code + pair(JUMP_BACK, code.length + 2);
}

/** The loops that need no registers, and so less room while they match. Undefined for any other. */
export function plainLoop(
  body: Fragment,
  { min, max, isLazy }: Quantifier,
  direction: number,
): string | undefined {
  const { code } = body;
  if (body.isSingle && !isLazy) return unit(SPAN + direction) + long(min) + long(max) + code;
  if (body.mayBeEmpty) return undefined;
  if (min === 0 && max === 1) return choice(code.length, isLazy) + code;
  if (min > 1 || max !== UNBOUNDED) return undefined;
  return looping(min === 0 ? choice(code.length + 2, isLazy) + code : code + choice(2, isLazy));
}

/** Uses the register and the next one. */
export function countedLoop(body: Fragment, { min, max, isLazy }: Quantifier, register: number): string {
  const round = body.mayBeEmpty
    ? pair(SAVE, register + 1) + body.code + pair(CHECK_PROGRESS, register) + long(min)
    : body.code;
  const head = pair(COUNT, register) + long(min) + long(max) + pair(round.length + 2, isLazy ? 1 : 0);
  return clear(register, 1) + looping(head + round);
}
