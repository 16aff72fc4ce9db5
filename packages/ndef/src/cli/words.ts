// Hex in groups of several bytes, which `xxd -e`, `od` and `hexdump` print with the last byte first.

const WORD_DIGITS = [4, 8, 16];
const LINE_DIGITS = 32;

/** Whether all groups are words of one size. The last may be short. */
export function areWords(groups: readonly string[]): boolean {
  const width = groups[0]?.length ?? 0;
  if (width < 4 || width > 16 || !groups.every((group) => /^([0-9a-f]{2})+$/i.test(group))) return false;
  return groups.slice(0, -1).every(({ length }) => length === width);
}

export function reverseWords(groups: readonly string[]): Buffer {
  return Buffer.concat(groups.map((group) => Buffer.from(group, "hex").reverse()));
}

/** `xxd -e` pads a short last word on its left, where the gap would pass for the end of the hex. */
export function closeUpLastWord(text: string): string {
  const found = /^((?:[0-9a-f]+ )+)((?: {2})+[0-9a-f]+)(?=\s{2}|$)/i.exec(text);
  if (!found) return text;
  const [all, words, last] = found;
  const isShortWord =
    WORD_DIGITS.includes(last.length) &&
    words.indexOf(" ") === last.length &&
    words.replaceAll(" ", "").length < LINE_DIGITS;
  return isShortWord ? words + last.trim() + text.slice(all.length) : text;
}

/** Whether a line's column of characters is that of these bytes. */
export function showsCharacters(column: string, bytes: Buffer): boolean {
  const characters = bytes.toString("latin1").replace(/[^ -~]/g, ".");
  return column.includes(characters.trim());
}
