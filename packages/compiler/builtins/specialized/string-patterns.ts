import { appendElement, callWith, sliceString } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";
import { expandTemplate, replaceMatches } from "../shared/text/replace.js";
import { findText } from "../shared/text/search.js";
import { toText } from "./conversions.js";
import { RegExpBuiltin } from "./regexp.js";

// The methods of strings that take either a text or a regular expression.

export function plainText(wanted: unknown): string {
  if (wanted instanceof RegExpBuiltin)
    raiseTypeError("The text to look for must not be a regular expression");
  return toText(wanted);
}

export function asRegExp(pattern: unknown, flags: string): RegExpBuiltin {
  return pattern instanceof RegExpBuiltin ? pattern : new RegExpBuiltin(pattern, flags);
}

export function checkGlobal(pattern: unknown): void {
  if (pattern instanceof RegExpBuiltin && !pattern.global) raiseTypeError("The RegExp must have the g flag");
}

export function replaceText(text: string, pattern: unknown, replacement: unknown, all: boolean): string {
  if (pattern instanceof RegExpBuiltin) return pattern.$replace(text, replacement);
  const wanted = toText(pattern);
  if (typeof replacement === "function") {
    return replaceMatches(text, wanted, all, (at) =>
      toText(callWith(replacement, undefined, wanted, at, text)),
    );
  }
  const template = toText(replacement);
  return replaceMatches(text, wanted, all, (at) => expandTemplate(template, text, at, at + wanted.length));
}

export function splitText(text: string, separator: unknown, maxCount: number): unknown[] {
  if (separator instanceof RegExpBuiltin) return separator.$split(text, maxCount);
  const pieces: string[] = [];
  const wanted = separator === undefined ? undefined : toText(separator);
  if (wanted === "" && text === "") return pieces;
  for (let start = 0; pieces.length < maxCount; ) {
    const at = wanted === undefined ? -1 : findText(text, wanted, wanted === "" ? start + 1 : start);
    if (wanted === undefined || at < 0 || at === text.length) {
      appendElement(pieces, sliceString(text, start, text.length));
      break;
    }
    appendElement(pieces, sliceString(text, start, at));
    start = (at + wanted.length) | 0;
  }
  return pieces;
}
