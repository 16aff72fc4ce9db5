// The compiler imports this file, to compile literals while it builds. So neither it nor what it imports
// may use an intrinsic.
import { LINE_BREAKS, type PropertyLookup, readClass, readClassEscape } from "./classes.js";
import {
  captured,
  clear,
  countedLoop,
  either,
  type Fragment,
  fragment,
  lookaround,
  oneOf,
  pair,
  plainLoop,
  type Quantifier,
  unit,
} from "./fragments.js";
import {
  AT_BOUNDARY,
  AT_END,
  AT_START,
  BACKWARD,
  DOT_ALL,
  FLAG_LETTERS,
  HAS_INDICES,
  IGNORE_CASE,
  OFF_BOUNDARY,
  REFERENCE,
  SUCCEED,
  UNBOUNDED,
  UNICODE,
  UNICODE_SETS,
} from "./instructions.js";
import { addOtherCases, complementOf, END_OF_POINTS, type PointSet } from "./point-sets.js";
import { Reader } from "./reader.js";

/** What the code could tell is kept apart from it, so that a program links only what its patterns use. */
export interface CompiledPattern {
  readonly code: string;
  readonly groupCount: number;
  /** One for each group from 1 on, empty if it has none. Undefined if no group has a name. */
  readonly names: string[] | undefined;
  /** It has a backreference and ignores case. */
  readonly foldsCase: boolean;
  readonly hasIndices: boolean;
}

/** Offsets and registers must fit a unit. */
const MAX_CODE_LENGTH = 0xffff;

function flagBits(letters: string): number {
  let bits = 0;
  for (let index = 0; index < letters.length; index++) {
    const place = FLAG_LETTERS.indexOf(letters.charAt(index));
    if (place < 0 || (bits >> place) & 1)
      throw new SyntaxError(`Invalid regular expression flags: ${letters}`);
    bits |= 1 << place;
  }
  return bits;
}

/** A reference may come before its group, so the groups are found first. */
function findGroups(reader: Reader): string[] {
  const names: string[] = [];
  let isInClass = false;
  while (!reader.isAtEnd) {
    if (isInClass || !reader.take("(")) {
      if (reader.seesOneOf("[]")) isInClass = reader.sees("[");
      reader.skip(reader.sees("\\") ? 2 : 1);
    } else if (!reader.take("?")) {
      names.push("");
    } else if (reader.take("<") && !reader.seesOneOf("=!")) {
      const name = reader.groupName();
      if (names.includes(name)) reader.fail("Duplicate capture group name");
      names.push(name);
    }
  }
  reader.at = 0;
  return names;
}

/** Reads nothing if no quantifier follows. */
function readQuantifier(reader: Reader): Quantifier | undefined {
  const { at } = reader;
  let min = reader.sees("+") ? 1 : 0;
  let max = reader.sees("?") ? 1 : UNBOUNDED;
  if (reader.take("{")) {
    min = reader.number(10, 1, UNBOUNDED);
    if (!reader.take(",")) max = min;
    else if (!reader.sees("}")) max = reader.number(10, 1, UNBOUNDED);
    if (min < 0 || max < 0 || !reader.take("}")) {
      reader.at = at;
      return undefined;
    }
    if (min > max) reader.fail("Numbers out of order in {} quantifier");
  } else if (reader.seesOneOf("*+?")) {
    reader.skip(1);
  } else {
    return undefined;
  }
  return { min, max, isLazy: reader.take("?") };
}

/** Each method that takes a direction, 0 or BACKWARD, reads what it is named after. */
class Parser {
  declare readonly reader: Reader;
  declare readonly flags: number;
  declare readonly lookUp: PropertyLookup | undefined;
  declare readonly names: string[];
  declare readonly hasNames: boolean;
  declare readonly ignoresCase: boolean;
  declare groupsOpened: number;
  declare registerCount: number;
  declare hasReference: boolean;

  constructor(source: string, flags: number, lookUp: PropertyLookup | undefined) {
    const reader = new Reader(source, (flags & UNICODE) !== 0);
    const names = findGroups(reader);
    this.reader = reader;
    this.flags = flags;
    this.lookUp = lookUp;
    this.names = names;
    this.hasNames = names.some((name) => name !== "");
    this.ignoresCase = (flags & IGNORE_CASE) !== 0;
    this.groupsOpened = 0;
    this.registerCount = names.length * 2 + 2;
    this.hasReference = false;
  }

  disjunction(direction: number): Fragment {
    const alternatives = [this.alternative(direction)];
    while (this.reader.take("|")) alternatives.push(this.alternative(direction));
    // Nested to the right, they leave one choice open at a time.
    return alternatives.reduceRight((later, first) => either(first, later));
  }

  alternative(direction: number): Fragment {
    let code = "";
    let mayBeEmpty = true;
    while (!this.reader.isAtEnd && !this.reader.seesOneOf("|)")) {
      const term = this.assertion() ?? this.quantified(direction);
      code = direction === BACKWARD ? term.code + code : code + term.code;
      mayBeEmpty &&= term.mayBeEmpty;
    }
    return fragment(code, mayBeEmpty);
  }

  /** Those that cannot be quantified. */
  assertion(): Fragment | undefined {
    const { reader } = this;
    if (reader.take("^")) return fragment(unit(AT_START), true);
    if (reader.take("$")) return fragment(unit(AT_END), true);
    if (reader.take("\\b")) return fragment(unit(AT_BOUNDARY), true);
    if (reader.take("\\B")) return fragment(unit(OFF_BOUNDARY), true);
    if (reader.take("(?<=")) return lookaround(this.groupBody(BACKWARD), false);
    if (reader.take("(?<!")) return lookaround(this.groupBody(BACKWARD), true);
    return reader.isUnicode ? this.lookahead() : undefined;
  }

  lookahead(): Fragment | undefined {
    if (this.reader.take("(?=")) return lookaround(this.groupBody(0), false);
    return this.reader.take("(?!") ? lookaround(this.groupBody(0), true) : undefined;
  }

  groupBody(direction: number): Fragment {
    const body = this.disjunction(direction);
    if (!this.reader.take(")")) this.reader.fail("Unterminated group");
    return body;
  }

  quantified(direction: number): Fragment {
    const groupsBefore = this.groupsOpened;
    const atom = this.lookahead() ?? this.atom(direction);
    const quantifier = readQuantifier(this.reader);
    if (quantifier === undefined) return atom;
    const forgetGroups = clear(groupsBefore * 2 + 2, (this.groupsOpened - groupsBefore) * 2);
    const body = fragment(forgetGroups + atom.code, atom.mayBeEmpty, atom.isSingle);
    let code = plainLoop(body, quantifier, direction);
    if (code === undefined) {
      code = countedLoop(body, quantifier, this.registerCount);
      this.registerCount = (this.registerCount + 2) | 0;
    }
    return fragment(code, atom.mayBeEmpty || quantifier.min === 0);
  }

  atom(direction: number): Fragment {
    const { reader } = this;
    if (reader.take("(?:")) return this.groupBody(direction);
    if (reader.take("(")) {
      if (reader.take("?<")) reader.groupName();
      const group = (this.groupsOpened + 1) | 0;
      this.groupsOpened = group;
      return captured(this.groupBody(direction), group, direction);
    }
    const group = this.referredGroup();
    if (group === 0) return oneOf(this.characters(), direction);
    this.hasReference = true;
    return fragment(pair(REFERENCE + direction, group), true);
  }

  /** Reads a backreference if there is one, and else gives 0. */
  referredGroup(): number {
    const { reader, names } = this;
    if ((reader.isUnicode || this.hasNames) && reader.take("\\k")) {
      const group = reader.take("<") ? names.indexOf(reader.groupName()) + 1 : 0;
      return group > 0 ? group : reader.fail("Invalid named reference");
    }
    const { at } = reader;
    const group = reader.take("\\") && !reader.sees("0") ? reader.number(10, 1, UNBOUNDED) : 0;
    if (group > 0 && group <= names.length) return group;
    reader.at = at;
    return 0;
  }

  characters(): PointSet {
    const { reader } = this;
    if (reader.take("[")) return readClass(reader, this);
    if (reader.take(".")) return this.flags & DOT_ALL ? [0, END_OF_POINTS] : complementOf(LINE_BREAKS);
    if (readQuantifier(reader) !== undefined) reader.fail("Nothing to repeat");
    if (reader.isUnicode && reader.seesOneOf("]{}")) reader.fail("Lone bracket");
    const isEscaped = reader.take("\\");
    let set = isEscaped ? readClassEscape(reader, this) : undefined;
    if (set === undefined) {
      const point = isEscaped ? reader.escapedPoint(false) : reader.point(reader.isUnicode);
      set = [point, point + 1];
    }
    if (this.ignoresCase) addOtherCases(set, reader.isUnicode);
    return set;
  }
}

/** Throws a SyntaxError for a pattern that is malformed, or beyond firmware. */
export function compilePattern(source: string, letters: string, lookUp?: PropertyLookup): CompiledPattern {
  const flags = flagBits(letters);
  const parser = new Parser(source, flags, lookUp);
  const { reader, names } = parser;
  if (flags & UNICODE_SETS) reader.fail("Firmware lacks the v flag");
  const { code } = parser.disjunction(0);
  if (!reader.isAtEnd) reader.fail("Unmatched ')'");
  if (code.length > MAX_CODE_LENGTH) reader.fail("Too large for firmware");
  return {
    code: pair(flags, parser.registerCount) + code + unit(SUCCEED),
    groupCount: names.length,
    names: parser.hasNames ? names : undefined,
    foldsCase: parser.ignoresCase && parser.hasReference,
    hasIndices: (flags & HAS_INDICES) !== 0,
  };
}

/** The text as `source` gives it: fit to stand between slashes. */
export function escapeSource(text: string): string {
  let source = "";
  let isInClass = false;
  let isEscaped = false;
  for (let index = 0; index < text.length; index++) {
    const letter = text.charAt(index);
    const lineBreak = "\n\r\u2028\u2029".indexOf(letter);
    if (!isEscaped && (lineBreak >= 0 || (letter === "/" && !isInClass))) source += "\\";
    if (!isEscaped && (letter === "[" || letter === "]")) isInClass = letter === "[";
    source += lineBreak < 0 ? letter : ["n", "r", "u2028", "u2029"][lineBreak];
    isEscaped = !isEscaped && letter === "\\";
  }
  return source === "" ? "(?:)" : source;
}
