export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** IDNA, as the host's URL parser has it. Gives "" for a name that has no such form. */
export function toAscii(name: string): string {
  // The parser would take these for the end of the host, or undo them.
  return /[\s/?#@:%\\]/.test(name) ? "" : (parseUrl(`http://${name}`)?.hostname ?? "");
}
