import { InputError } from "./input-error.js";

const SEPARATORS = /[\s\u200b\ufeff:,;\-_[\]{}()"'`“”‘’]+/;

function parseWord(word: string, line: number): string {
  const prefixed = /^(0x|\\x)./i.test(word);
  const groups = prefixed ? word.split(/0x|\\x/i).slice(1) : [word];
  const digits = groups.map((group) => (prefixed && group.length === 1 ? `0${group}` : group)).join("");
  const shown = word.length > 24 ? `${word.slice(0, 24)}…` : word;
  const stray = /[^0-9a-f]/iu.exec(digits);
  if (stray) throw new InputError(`line ${line}: "${shown}" is not hex, because of "${stray[0]}"`);
  if (digits.length % 2 !== 0)
    throw new InputError(`line ${line}: "${shown}" has an odd number of hex digits`);
  return digits;
}

/** Reads hex as people paste it: with any separators, `0x` or `\x`, brackets, quotes and comments. */
export function parseHex(text: string, firstLine = 1): Uint8Array {
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.replace(/(#|\/\/).*/, "").trim());
  // An unbroken run of digits may have been wrapped in the middle of a byte.
  const joined = lines.join("");
  if (/^[0-9a-f]*$/i.test(joined) && joined.length % 2 === 0) return Buffer.from(joined, "hex");
  const digits = lines.flatMap((line, index) =>
    line.split(SEPARATORS).map((word) => parseWord(word, firstLine + index)),
  );
  return Buffer.from(digits.join(""), "hex");
}
