import { codeUnitAt, sliceString } from "solder:intrinsics";
import { findText } from "./search.js";
import { TextBuilder } from "./text-builder.js";

/** What `$$`, `$&`, `` $` `` or `$'` stands for, given its second unit and the range of a match. */
export function specialInsert(unit: number, text: string, from: number, to: number): string | undefined {
  if (unit === 0x24) return "$";
  if (unit === 0x26) return sliceString(text, from, to);
  if (unit === 0x60) return sliceString(text, 0, from);
  return unit === 0x27 ? sliceString(text, to, text.length) : undefined;
}

export function expandTemplate(template: string, text: string, from: number, to: number): string {
  let result = "";
  let copied = 0;
  for (let index = 1; index < template.length; index++) {
    if (index === copied || codeUnitAt(template, index - 1) !== 0x24) continue;
    const insert = specialInsert(codeUnitAt(template, index), text, from, to);
    if (insert === undefined) continue;
    result += sliceString(template, copied, index - 1) + insert;
    copied = index + 1;
  }
  return copied === 0 ? template : result + sliceString(template, copied, template.length);
}

/** Replaces the first match, or all of them, with what `insertAt` gives for its position. */
export function replaceMatches(
  text: string,
  wanted: string,
  all: boolean,
  insertAt: (at: number) => string,
): string {
  const result = new TextBuilder();
  let copied = 0;
  let at = findText(text, wanted, 0);
  while (at >= 0) {
    result.add(sliceString(text, copied, at));
    result.add(insertAt(at));
    copied = (at + wanted.length) | 0;
    at = all ? findText(text, wanted, wanted.length === 0 ? (at + 1) | 0 : copied) : -1;
  }
  return result.finish() + sliceString(text, copied, text.length);
}
