// The only ways in which a program's text gets into C.

import { memoize } from "../memoize.js";

export function identifierFrom(name: string): string {
  return (
    name
      .replace(/[^A-Za-z0-9]+/g, "_")
      .replace(/^[_\d]+|_$/g, "")
      .slice(0, 40) || "anonymous"
  );
}

/** Octal escapes have a fixed length. "?" could start a trigraph, and "@" a mark for a callee. */
export function quoteBytes(bytes: Iterable<number>): string {
  let text = "";
  for (const byte of bytes) {
    const character = String.fromCharCode(byte);
    const isPlain = byte >= 0x20 && byte < 0x7f && !'"\\?@'.includes(character);
    text += isPlain ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  }
  return `"${text}"`;
}

export const quotePath: (path: string) => string = memoize((path) => quoteBytes(Buffer.from(path)));

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 0;
}

/** Gives names that end in a number. It follows from what is named, and not from what else the program has. */
export class Names {
  readonly #taken = new Set<string>();

  add(prefix: string, identity: string): string {
    let number = hashOf(identity);
    while (this.#taken.has(prefix + number)) number++;
    this.#taken.add(prefix + number);
    return prefix + number;
  }
}
