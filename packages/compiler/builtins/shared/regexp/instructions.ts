// A compiled pattern is a string, so that a literal's stays in flash. It has two units of header, and then
// instructions. The comment on each gives its operands. An offset counts from the end of its instruction,
// and a long number takes two units, the upper half first.

export const FLAGS_AT = 0;
export const REGISTER_COUNT_AT = 1;
export const FIRST_INSTRUCTION = 2;

/** In the order of their bits. */
export const FLAG_LETTERS = "dgimsuvy";
export const HAS_INDICES = 1;
export const GLOBAL = 2;
export const IGNORE_CASE = 4;
export const MULTILINE = 8;
export const DOT_ALL = 16;
export const UNICODE = 32;
export const UNICODE_SETS = 64;
export const STICKY = 128;

/** unit */
export const UNIT = 0;
/** count, and that many boundaries of a set of points */
export const SET = 1;
/** The same, with long boundaries. */
export const LONG_SET = 2;
/** long minimum, long maximum. Repeats greedily the next instruction, which is one of the three above. */
export const SPAN = 3;
/** group */
export const REFERENCE = 4;
/** offset: where to go on if what follows fails */
export const FORK = 5;
/** offset */
export const JUMP = 6;
/** offset, backwards */
export const JUMP_BACK = 7;
/** register, which gets the position. Group n lies in registers 2n and 2n + 1. */
export const SAVE = 8;
/** first register, count */
export const CLEAR = 9;
/**
 * register, long minimum, long maximum, offset of the exit, 1 if lazy. Starts a round of a loop, or leaves
 * it. The register holds the number of the last round, from -1.
 */
export const COUNT = 10;
/** register, long minimum. Fails after an optional round that began where the next register says. */
export const CHECK_PROGRESS = 11;
/** offset. Like a fork, and starts a lookaround. */
export const LOOK = 12;
/** Ends a lookaround: goes back to its position, and forgets the choices made since. */
export const CUT = 13;
export const FAIL = 14;
export const AT_START = 15;
export const AT_END = 16;
export const AT_BOUNDARY = 17;
export const OFF_BOUNDARY = 18;
export const SUCCEED = 19;

/** Added to the first five instructions inside a lookbehind. */
export const BACKWARD = 32;

/** More than any text's length. */
export const UNBOUNDED = 0x3fffffff;
