import { UNBOUNDED } from "./instructions.js";

/** A place in the text of a pattern, and the reading of its numbers, names and escaped characters. */
export class Reader {
  declare readonly source: string;
  declare readonly isUnicode: boolean;
  declare at: number;

  constructor(source: string, isUnicode: boolean) {
    this.source = source;
    this.isUnicode = isUnicode;
    this.at = 0;
  }

  get isAtEnd(): boolean {
    return this.at >= this.source.length;
  }

  fail(reason: string): never {
    throw new SyntaxError(`Invalid regular expression: /${this.source}/: ${reason}`);
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  seesOneOf(letters: string): boolean {
    return !this.isAtEnd && letters.includes(this.source.charAt(this.at));
  }

  skip(count: number): void {
    this.at = (this.at + count) | 0;
  }

  take(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.skip(text.length);
    return isThere;
  }

  point(joinsSurrogates: boolean): number {
    if (this.isAtEnd) this.fail("Unexpected end");
    const point = (joinsSurrogates ? this.source.codePointAt(this.at) : this.source.charCodeAt(this.at)) ?? 0;
    this.skip(point > 0xffff ? 2 : 1);
    return point & 0x1fffff;
  }

  /** Gives -1, and reads nothing, if there are too few digits. A large number saturates. */
  number(base: number, minDigits: number, maxDigits: number): number {
    let value = 0;
    let count = 0;
    for (; count < maxDigits && this.at + count < this.source.length; count++) {
      const place = "0123456789abcdefABCDEF".indexOf(this.source.charAt(this.at + count));
      const digit = place < 16 ? place : place - 6;
      if (digit < 0 || digit >= base) break;
      value = Math.min(value * base + digit, UNBOUNDED) | 0;
    }
    if (count < minDigits) return -1;
    this.skip(count);
    return value;
  }

  /** After `\u`. Gives -1 for a malformed one. */
  unicodeEscape(isUnicode: boolean): number {
    if (isUnicode && this.take("{")) {
      const point = this.number(16, 1, UNBOUNDED);
      return point <= 0x10ffff && this.take("}") ? point : -1;
    }
    const lead = this.number(16, 4, 4);
    const { at } = this;
    if (!isUnicode || lead >> 10 !== 0x36 || !this.take("\\u")) return lead;
    const trail = this.number(16, 4, 4);
    if (trail >> 10 === 0x37) return 0x10000 + ((lead & 0x3ff) << 10) + (trail & 0x3ff);
    this.at = at;
    return lead;
  }

  /** After `<`. */
  groupName(): string {
    let name = "";
    do {
      const point = this.take("\\u") ? this.unicodeEscape(true) : this.point(true);
      const isDigit = point >= 0x30 && point <= 0x39;
      const isAllowed = isLetter(point) || point === 0x24 || point === 0x5f || point >= 0xaa;
      if (isDigit ? name === "" : !isAllowed) this.fail("Invalid capture group name");
      name += String.fromCodePoint(point);
    } while (!this.take(">"));
    return name;
  }

  /** After a backslash. Without the `u` flag, a malformed escape stands for its own letters. */
  escapedPoint(isInClass: boolean): number {
    if (this.seesOneOf("tnvfr")) return 9 + "tnvfr".indexOf(String.fromCharCode(this.point(false)));
    if (this.take("c")) return this.controlEscape(isInClass);
    if (!this.isUnicode && this.seesOneOf("01234567"))
      return this.number(8, 1, this.seesOneOf("0123") ? 3 : 2);
    if (this.take("0")) return this.seesOneOf("0123456789") ? this.fail("Invalid decimal escape") : 0;

    const isSyntax = this.seesOneOf("^$\\.*+?()[]{}|/") || (isInClass && this.sees("-"));
    const letter = this.point(false);
    let point = isSyntax ? letter : -1;
    if (letter === 0x78) point = this.number(16, 2, 2);
    if (letter === 0x75) point = this.unicodeEscape(this.isUnicode);
    if (point >= 0) return point;
    return this.isUnicode ? this.fail("Invalid escape") : letter;
  }

  controlEscape(isInClass: boolean): number {
    const isLegacy = isInClass && !this.isUnicode && this.seesOneOf("0123456789_");
    if (isLegacy || isLetter(this.source.charCodeAt(this.at) | 0)) return this.point(false) & 31;
    if (this.isUnicode) this.fail("Invalid escape");
    this.skip(-1);
    return 0x5c;
  }
}

function isLetter(point: number): boolean {
  return (point | 0x20) >= 0x61 && (point | 0x20) <= 0x7a;
}
