import { appendElement, codeUnitAt, defineOwn, isArray, sliceString } from "solder:intrinsics";
import { decimalText } from "../numbers/integer-text.js";
import { digitValue } from "../numbers/nearest-double.js";
import { decimalValue, skipDigits, skipExponent } from "../numbers/parse.js";
import { pointText } from "../text/code-points.js";
import { matchesAt, unitOrEnd } from "../text/search.js";
import { checkNesting, SHALLOW } from "./nesting.js";
import { ESCAPE_LETTERS, ESCAPED_UNITS } from "./quote.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const COLON = 0x3a;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const LETTER_U = 0x75;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

class Scanner {
  declare readonly text: string;
  declare at: number;

  constructor(text: string) {
    this.text = text;
    this.at = 0;
  }

  fail(): never {
    if (this.at >= this.text.length) throw new SyntaxError("Unexpected end of JSON input");
    throw new SyntaxError(`Unexpected character in JSON at position ${decimalText(this.at)}`);
  }

  peek(): number {
    return unitOrEnd(this.text, this.at);
  }

  advance(count: number): void {
    this.at = (this.at + count) | 0;
  }

  skipSpace(): void {
    for (let unit = this.peek(); unit === 0x20 || unit === 0x09 || unit === 0x0a || unit === 0x0d; ) {
      this.advance(1);
      unit = this.peek();
    }
  }

  accept(unit: number): boolean {
    if (this.peek() !== unit) return false;
    this.advance(1);
    return true;
  }

  acceptToken(unit: number): boolean {
    this.skipSpace();
    return this.accept(unit);
  }

  expectToken(unit: number): void {
    if (!this.acceptToken(unit)) this.fail();
  }

  acceptWord(word: string): boolean {
    if (!matchesAt(this.text, word, this.at)) return false;
    this.advance(word.length);
    return true;
  }

  readKey(): string {
    this.expectToken(QUOTE);
    const key = this.readString();
    this.expectToken(COLON);
    return key;
  }

  readPrimitive(): unknown {
    if (this.acceptToken(QUOTE)) return this.readString();
    if (this.acceptWord("true")) return true;
    if (this.acceptWord("false")) return false;
    if (this.acceptWord("null")) return null;
    return this.accept(MINUS) ? -this.readMagnitude() : this.readMagnitude();
  }

  readMagnitude(): number {
    const start = this.at;
    if (!this.accept(ZERO)) this.expectDigits();
    if (this.accept(POINT)) this.expectDigits();
    const end = this.at;
    this.at = skipExponent(this.text, end);
    return decimalValue(this.text, start, end);
  }

  expectDigits(): void {
    const end = skipDigits(this.text, this.at, 10);
    if (end === this.at) this.fail();
    this.at = end;
  }

  /** Starts after the opening quote. */
  readString(): string {
    let result = "";
    for (;;) {
      const start = this.at;
      for (let unit = this.peek(); unit >= 0x20 && unit !== QUOTE && unit !== BACKSLASH; unit = this.peek()) {
        this.advance(1);
      }
      result += sliceString(this.text, start, this.at);
      if (this.accept(QUOTE)) return result;
      if (!this.accept(BACKSLASH)) this.fail();
      result += pointText(this.readEscape());
    }
  }

  readEscape(): number {
    if (this.accept(SLASH)) return SLASH;
    for (let index = 0; index < ESCAPE_LETTERS.length; index++) {
      if (this.accept(codeUnitAt(ESCAPE_LETTERS, index))) return codeUnitAt(ESCAPED_UNITS, index);
    }
    if (!this.accept(LETTER_U)) this.fail();
    let unit = 0;
    for (let count = 0; count < 4; count++) {
      const digit = digitValue(this.peek());
      if (digit >= 16) this.fail();
      unit = ((unit << 4) | digit) & 0xffff;
      this.advance(1);
    }
    return unit;
  }
}

/** An array or object that is still open. They form a list in the heap, so nesting takes no stack. */
interface Open {
  readonly container: object;
  /** Of the member that is being read, in an object. */
  key: string;
  readonly outer: Open | undefined;
}

/** Adds the member, and says whether another follows. */
function addMember(scanner: Scanner, open: Open, value: unknown): boolean {
  const container = open.container;
  if (isArray(container)) appendElement(container, value);
  else defineOwn(container, open.key, value);
  if (!scanner.acceptToken(COMMA)) {
    scanner.expectToken(isArray(container) ? CLOSE_BRACKET : CLOSE_BRACE);
    return false;
  }
  if (!isArray(container)) open.key = scanner.readKey();
  return true;
}

export function parseJson(text: string): unknown {
  const scanner = new Scanner(text);
  let open: Open | undefined;
  let depth = 0;
  let allowed = SHALLOW;
  for (;;) {
    if (depth > allowed) allowed = checkNesting(depth, 0);
    let value: unknown;
    if (scanner.acceptToken(OPEN_BRACKET)) {
      const array: unknown[] = [];
      if (!scanner.acceptToken(CLOSE_BRACKET)) {
        open = { container: array, key: "", outer: open };
        depth = (depth + 1) | 0;
        continue;
      }
      value = array;
    } else if (scanner.acceptToken(OPEN_BRACE)) {
      const object = {};
      if (!scanner.acceptToken(CLOSE_BRACE)) {
        open = { container: object, key: scanner.readKey(), outer: open };
        depth = (depth + 1) | 0;
        continue;
      }
      value = object;
    } else {
      value = scanner.readPrimitive();
    }
    while (open !== undefined && !addMember(scanner, open, value)) {
      value = open.container;
      open = open.outer;
      depth = (depth - 1) | 0;
    }
    if (open === undefined) {
      scanner.skipSpace();
      return scanner.at < text.length ? scanner.fail() : value;
    }
  }
}
