import {
  appendElement,
  codeUnitAt,
  createBareObject,
  defineOwn,
  elementAt,
  sliceString,
} from "solder:intrinsics";
import { specialInsert } from "../text/replace.js";
import { findText, unitOrEnd } from "../text/search.js";
import { TextBuilder } from "../text/text-builder.js";
import { hasFlag, splitsCharacter } from "./characters.js";
import type { CompiledPattern } from "./compile.js";
import { STICKY } from "./instructions.js";
import { Matcher } from "./matcher.js";

// What the methods of regular expressions and strings make of a matcher that has just found a match.

export function matchedText(match: Matcher): string {
  return sliceString(match.text, match.start, match.end);
}

export function groupText({ text, registers }: Matcher, group: number): string | undefined {
  const start = elementAt(registers, group * 2);
  return start < 0 ? undefined : sliceString(text, start, elementAt(registers, group * 2 + 1));
}

export function namedTexts(match: Matcher, names: string[]): object {
  const groups = createBareObject();
  for (let index = 0; index < names.length; index++) {
    const name = elementAt(names, index);
    if (name !== "") defineOwn(groups, name, groupText(match, index + 1));
  }
  return groups;
}

export function indicesOf({ registers }: Matcher, { groupCount, names }: CompiledPattern): unknown[] {
  const indices: unknown[] = [];
  const groups = names === undefined ? undefined : createBareObject();
  for (let group = 0; group <= groupCount; group++) {
    const start = elementAt(registers, group * 2);
    const range = start < 0 ? undefined : [start, elementAt(registers, group * 2 + 1)];
    appendElement(indices, range);
    const name = names === undefined || group === 0 ? "" : elementAt(names, group - 1);
    if (groups !== undefined && name !== "") defineOwn(groups, name, range);
  }
  defineOwn(indices, "groups", groups);
  return indices;
}

/** The position after the character at this one. */
export function advance({ code, text }: Matcher, position: number): number {
  return (position + (splitsCharacter(code, text, (position + 1) | 0) ? 2 : 1)) | 0;
}

export function findNext(match: Matcher): boolean {
  const from = match.end === match.start ? advance(match, match.end) : match.end;
  return from <= match.text.length && match.find(from, hasFlag(match.code, STICKY));
}

/** Replaces this match, or also all that follow. */
export function replaceFrom(match: Matcher, all: boolean, insert: () => string): string {
  const { text } = match;
  const result = new TextBuilder();
  let copied = 0;
  do {
    result.add(sliceString(text, copied, match.start));
    result.add(insert());
    copied = match.end;
  } while (all && findNext(match));
  return result.finish() + sliceString(text, copied, text.length);
}

function digitAt(template: string, index: number): number {
  const digit = unitOrEnd(template, index) - 0x30;
  return digit <= 9 ? digit : -1;
}

/** Fills in `$1` and `$<name>`, besides what a replacement of plain text has. */
export function expandGroups(
  template: string,
  match: Matcher,
  { groupCount, names }: CompiledPattern,
): string {
  let result = "";
  let copied = 0;
  for (let index = 1; index < template.length; index++) {
    if (index === copied || codeUnitAt(template, index - 1) !== 0x24) continue;
    const unit = codeUnitAt(template, index);
    let last = index;
    let insert = specialInsert(unit, match.text, match.start, match.end);
    let group = digitAt(template, index);
    if (group >= 0) {
      const second = digitAt(template, index + 1);
      if (second >= 0 && group * 10 + second <= groupCount) {
        group = group * 10 + second;
        last = index + 1;
      }
      if (group >= 1 && group <= groupCount) insert = groupText(match, group) ?? "";
    } else if (unit === 0x3c && names !== undefined) {
      last = findText(template, ">", index);
      if (last < 0) continue;
      group = last > index + 1 ? names.indexOf(sliceString(template, index + 1, last)) + 1 : 0;
      insert = group > 0 ? (groupText(match, group) ?? "") : "";
    }
    if (insert === undefined) continue;
    result += sliceString(template, copied, index - 1) + insert;
    copied = (last + 1) | 0;
    index = last;
  }
  return result + sliceString(template, copied, template.length);
}

/** Calls `add` with each piece of the text between matches, and gives it the match after all but the last. */
export function forEachPiece(
  pattern: CompiledPattern,
  text: string,
  add: (piece: string, match: Matcher | undefined) => void,
): void {
  const match = new Matcher(pattern, text);
  if (text === "" && match.find(0, true)) return;
  let copied = 0;
  let from = 0;
  while (from < text.length && match.find(from, false) && match.start < text.length) {
    // Node lets an empty match split a surrogate pair, unless the pattern is sticky.
    const isInPair = hasFlag(match.code, STICKY) && splitsCharacter(match.code, text, match.start);
    if (match.end === copied || match.start < copied || isInPair) {
      from = advance(match, from);
    } else {
      add(sliceString(text, copied, match.start), match);
      copied = match.end;
      from = copied;
    }
  }
  add(sliceString(text, copied, text.length), undefined);
}
