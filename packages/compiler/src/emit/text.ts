// The only ways in which a program's text gets into C.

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

export function quotePath(path: string): string {
  return quoteBytes(Buffer.from(path));
}
