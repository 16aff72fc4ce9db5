import { isAbsolute, relative } from "node:path";
import { printable } from "../text-layout.js";
import { readText } from "../user-files.js";
import { placesOf, type SourcePlace } from "./source-places.js";

/** A terminal may have put a time before it. */
const ADDRESS = /\bat\s+0x([\da-f]{8})\s*$/i;
const FIRST_LINE = /^(Uncaught .*|Hard fault|Stack overflow|Out of memory)$/;
const MAX_QUOTE = 160;

/** Whether this is how firmware starts a report, after which it stops. */
export function startsCrashReport(line: string): boolean {
  return FIRST_LINE.test(line);
}

export function crashAddressIn(line: string): number | undefined {
  const digits = ADDRESS.exec(line)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

async function describe({ name, file, line }: SourcePlace): Promise<string> {
  const nearby = relative(".", file);
  const path = nearby.startsWith("..") || isAbsolute(nearby) ? file : nearby;
  const source = await readText(file, "BAD_ENTRY").catch(() => "");
  const quote = source
    .split(/\r\n|[\r\n]/)
    [line - 1]?.trim()
    .slice(0, MAX_QUOTE);
  return `    at ${name} (${path}:${line})\n${quote ? `      ${line} | ${quote}\n` : ""}`;
}

/** The source lines of an address, innermost first. The runtime's C is left out if there is anything else. */
export async function describeAddress(address: number, elf: string): Promise<string> {
  const [places] = await placesOf(elf, [address]);
  if (places.length === 0) return "    at an address that has no source line in this image\n";
  // The top level is called main. Only start-up code lies under it.
  const depth = places.findLastIndex(({ name }) => name === "main") + 1 || places.length;
  const callers = places.slice(0, depth).filter(({ file }) => !/\.[ch]$/.test(file));
  const lines = await Promise.all((callers.length > 0 ? callers : places).map(describe));
  return printable(lines.join(""));
}

/** The source lines of the crash report that ends this output, or nothing if none does. */
export async function locateCrash(output: string, elf: string): Promise<string> {
  const address = crashAddressIn(output.trimEnd().split("\n").at(-1) ?? "");
  return address === undefined ? "" : describeAddress(address, elf);
}
