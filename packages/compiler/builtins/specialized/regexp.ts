import {
  appendElement,
  callWith,
  defineOwn,
  expectNoUnicodeProperty,
  isFrozen,
  isObject,
  prototypeOf,
  refuse,
  sliceString,
} from "solder:intrinsics";
import type { Layout } from "../shared/inspect/layout.js";
import { raiseTypeError } from "../shared/raise.js";
import { hasFlag } from "../shared/regexp/characters.js";
import { type CompiledPattern, compilePattern, escapeSource } from "../shared/regexp/compile.js";
import {
  DOT_ALL,
  FLAG_LETTERS,
  GLOBAL,
  IGNORE_CASE,
  MULTILINE,
  STICKY,
  UNICODE,
} from "../shared/regexp/instructions.js";
import { Matcher } from "../shared/regexp/matcher.js";
import {
  advance,
  expandGroups,
  findNext,
  forEachPiece,
  groupText,
  indicesOf,
  matchedText,
  namedTexts,
  replaceFrom,
} from "../shared/regexp/results.js";
import { toInteger, toText } from "./conversions.js";
import type { Step } from "./iteration.js";
import { IteratorBase } from "./iterator-base.js";

interface Pattern extends CompiledPattern {
  readonly source: string;
  /** The v flag, which only a literal can have. Its code has the u flag. */
  readonly hasSets: boolean;
}

/** What only a literal can pass to the constructor. */
interface Literal extends Pattern {
  readonly $isLiteral: true;
}

export function regExpLiteral(
  source: string,
  code: string,
  groupCount: number,
  names: string[] | undefined,
  foldsCase: boolean,
  hasIndices: boolean,
  hasSets: boolean,
): RegExpBuiltin {
  const literal: Literal = {
    $isLiteral: true,
    source,
    code,
    groupCount,
    names,
    foldsCase,
    hasIndices,
    hasSets,
  };
  return new RegExpBuiltin(literal, undefined);
}

function allMatchedTexts(match: Matcher): string[] {
  const texts = [matchedText(match)];
  while (findNext(match)) appendElement(texts, matchedText(match));
  return texts;
}

function parse(source: string, flags: string): Pattern {
  expectNoUnicodeProperty(source, flags);
  const { code, groupCount, names, foldsCase, hasIndices } = compilePattern(source, flags);
  return { source: escapeSource(source), code, groupCount, names, foldsCase, hasIndices, hasSets: false };
}

function patternOf(value: unknown, flags: unknown): Pattern {
  if (value instanceof RegExpBuiltin) {
    return flags === undefined ? value.$pattern : parse(value.$pattern.source, toText(flags));
  }
  if ((value as Literal | undefined)?.$isLiteral) return value as Literal;
  return parse(value === undefined ? "" : toText(value), flags === undefined ? "" : toText(flags));
}

function thisRegExp(value: unknown): RegExpBuiltin {
  if (!(value instanceof RegExpBuiltin)) raiseTypeError("The receiver is not a RegExp");
  return value;
}

/** The getters serve the prototype too, which has no pattern. */
function shownPattern(value: unknown): Pattern | undefined {
  return value === RegExpBuiltin.prototype ? undefined : thisRegExp(value).$pattern;
}

function shownFlag(value: unknown, flag: number): boolean | undefined {
  const pattern = shownPattern(value);
  return pattern && hasFlag(pattern.code, flag);
}

/** For the methods that in Node would call a replacement of `exec`. */
function unchanged(regexp: RegExpBuiltin): RegExpBuiltin {
  if (regexp.exec !== RegExpBuiltin.prototype.exec) {
    refuse("the exec method of a RegExp cannot be replaced", "Call a function of your own.");
  }
  return regexp;
}

function resultOf(match: Matcher, pattern: Pattern): unknown[] {
  const { groupCount, names } = pattern;
  const result: unknown[] = [matchedText(match)];
  for (let group = 1; group <= groupCount; group++) appendElement(result, groupText(match, group));
  defineOwn(result, "index", match.start);
  defineOwn(result, "input", match.text);
  defineOwn(result, "groups", names === undefined ? undefined : namedTexts(match, names));
  if (pattern.hasIndices) defineOwn(result, "indices", indicesOf(match, pattern));
  return result;
}

/** Spread arguments share one type, so the common counts are spelled out. */
function callReplacer(replacer: unknown, match: Matcher, { groupCount, names }: Pattern): unknown {
  const { start, text } = match;
  const matched = matchedText(match);
  if (groupCount === 0) return callWith(replacer, undefined, matched, start, text);
  if (groupCount === 1 && names === undefined) {
    return callWith(replacer, undefined, matched, groupText(match, 1), start, text);
  }
  const values: unknown[] = [matched];
  for (let group = 1; group <= groupCount; group++) appendElement(values, groupText(match, group));
  appendElement(values, start);
  appendElement(values, text);
  if (names !== undefined) appendElement(values, namedTexts(match, names));
  return callWith(replacer, undefined, ...values);
}

class MatchIterator extends IteratorBase {
  static readonly $checksReceiver = true;

  declare readonly $pattern: Pattern;
  declare readonly $matcher: Matcher;
  declare $from: number;

  constructor(pattern: Pattern, text: string, from: number) {
    super();
    this.$pattern = pattern;
    this.$matcher = new Matcher(pattern, text);
    this.$from = from;
  }

  next(): Step {
    const { $matcher: match, $from: from } = this;
    const { length } = match.text;
    this.$from = length + 1;
    if (from > length || !match.find(from, hasFlag(match.code, STICKY)))
      return { value: undefined, done: true };
    this.$from = match.end === match.start ? advance(match, match.end) : match.end;
    return { value: resultOf(match, this.$pattern), done: false };
  }

  get [Symbol.toStringTag](): string {
    return "RegExp String Iterator";
  }
}

export class RegExpBuiltin {
  declare readonly $pattern: Pattern;
  declare $lastIndex: unknown;

  constructor(pattern: unknown, flags: unknown) {
    if (prototypeOf(this) !== RegExpBuiltin.prototype) {
      refuse("the built-in RegExp cannot be extended", "Keep one in a field of your class instead.");
    }
    this.$pattern = patternOf(pattern, flags);
    this.$lastIndex = 0;
  }

  static $call(pattern: unknown, flags: unknown): RegExpBuiltin {
    return pattern instanceof RegExpBuiltin && flags === undefined
      ? pattern
      : new RegExpBuiltin(pattern, flags);
  }

  get lastIndex(): unknown {
    return this.$lastIndex;
  }

  set lastIndex(value: unknown) {
    if (isFrozen(this)) raiseTypeError("Cannot change 'lastIndex' of a frozen RegExp");
    this.$lastIndex = value;
  }

  get source(): string {
    return shownPattern(this)?.source ?? "(?:)";
  }

  get flags(): string {
    if (!isObject(this)) raiseTypeError("The receiver is not an object");
    const { hasIndices, global, ignoreCase, multiline, dotAll, unicode, unicodeSets, sticky } = this;
    const areSet = [hasIndices, global, ignoreCase, multiline, dotAll, unicode, unicodeSets, sticky];
    let flags = "";
    for (let place = 0; place < areSet.length; place++) {
      if (areSet[place]) flags += sliceString(FLAG_LETTERS, place, place + 1);
    }
    return flags;
  }

  get hasIndices(): boolean | undefined {
    return shownPattern(this)?.hasIndices;
  }

  get global(): boolean | undefined {
    return shownFlag(this, GLOBAL);
  }

  get ignoreCase(): boolean | undefined {
    return shownFlag(this, IGNORE_CASE);
  }

  get multiline(): boolean | undefined {
    return shownFlag(this, MULTILINE);
  }

  get dotAll(): boolean | undefined {
    return shownFlag(this, DOT_ALL);
  }

  get unicode(): boolean | undefined {
    return this.unicodeSets ? false : shownFlag(this, UNICODE);
  }

  get unicodeSets(): boolean | undefined {
    return shownPattern(this)?.hasSets;
  }

  get sticky(): boolean | undefined {
    return shownFlag(this, STICKY);
  }

  exec(text: unknown): unknown[] | null {
    const regexp = thisRegExp(this);
    const match = regexp.$find(toText(text));
    return match === undefined ? null : resultOf(match, regexp.$pattern);
  }

  test(text: unknown): boolean {
    return unchanged(thisRegExp(this)).$find(toText(text)) !== undefined;
  }

  toString(): string {
    return `/${this.source}/${this.flags}`;
  }

  $has(flag: number): boolean {
    return hasFlag(this.$pattern.code, flag);
  }

  $startIndex(): number {
    const index = toInteger(this.$lastIndex);
    return index < 0 ? 0 : index;
  }

  /** One search, which uses and updates `lastIndex` as the flags say. */
  $find(text: string): Matcher | undefined {
    const lastIndex = this.$startIndex();
    const movesOn = this.$has(GLOBAL | STICKY);
    const from = movesOn ? lastIndex : 0;
    const match = new Matcher(this.$pattern, text);
    const isFound = from <= text.length && match.find(from, this.$has(STICKY));
    if (movesOn) this.lastIndex = isFound ? match.end : 0;
    return isFound ? match : undefined;
  }

  /** The first of all matches if it is global, which leaves `lastIndex` at 0. Otherwise one search. */
  $findFirst(text: string): Matcher | undefined {
    if (this.$has(GLOBAL)) this.lastIndex = 0;
    const match = unchanged(this).$find(text);
    if (this.$has(GLOBAL)) this.lastIndex = 0;
    return match;
  }

  $match(text: string): unknown[] | null {
    const match = this.$findFirst(text);
    if (match === undefined) return null;
    return this.$has(GLOBAL) ? allMatchedTexts(match) : resultOf(match, this.$pattern);
  }

  $matchAll(text: string): MatchIterator {
    return new MatchIterator(this.$pattern, text, this.$startIndex());
  }

  $replace(text: string, replacement: unknown): string {
    const pattern = this.$pattern;
    const template = typeof replacement === "function" ? undefined : toText(replacement);
    const match = this.$findFirst(text);
    if (match === undefined) return text;
    return replaceFrom(match, this.$has(GLOBAL), () =>
      template === undefined
        ? toText(callReplacer(replacement, match, pattern))
        : expandGroups(template, match, pattern),
    );
  }

  $search(text: string): number {
    const match = new Matcher(unchanged(this).$pattern, text);
    return match.find(0, this.$has(STICKY)) ? match.start : -1;
  }

  $split(text: string, maxCount: number): unknown[] {
    const { groupCount } = this.$pattern;
    const pieces: unknown[] = [];
    forEachPiece(this.$pattern, text, (piece, match) => {
      if (pieces.length < maxCount) appendElement(pieces, piece);
      for (let group = 1; match !== undefined && group <= groupCount && pieces.length < maxCount; group++) {
        appendElement(pieces, groupText(match, group));
      }
    });
    return pieces;
  }

  get $tag(): string {
    return "RegExp";
  }

  $hasHidden(key: string | symbol): boolean {
    return key === "lastIndex" && this.$pattern !== undefined;
  }

  $deleteHidden(key: string): boolean {
    return !this.$hasHidden(key);
  }

  $inspect(layout: Layout): void {
    layout.base = `/${this.source}/${this.flags}`;
    if (layout.isTooDeep) layout.keys = [];
  }
}
