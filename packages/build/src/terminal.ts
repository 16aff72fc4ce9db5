import { printable } from "./text-layout.js";

const CLEAR_LINE = "\r\x1b[K";

export function printWarning(warning: string): void {
  process.stderr.write(`warning: ${printable(warning)}\n`);
}

/** On a terminal, shows the latest step on one line of standard error, and clears that when the work ends. */
export async function withProgress<T>(
  work: (onStep: (step: string) => void) => Promise<T>,
  stream: NodeJS.WriteStream = process.stderr,
): Promise<T> {
  if (!stream.isTTY || process.env.TERM === "dumb") return work(() => {});
  // A line that wrapped could not be cleared.
  const width = (stream.columns || 80) - 1;
  try {
    return await work((step) => stream.write(CLEAR_LINE + `${step}…`.slice(0, width)));
  } finally {
    stream.write(CLEAR_LINE);
  }
}
