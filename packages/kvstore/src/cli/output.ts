import type { KeyInfo } from "@solder-os/kvstore-port";
import type { Damage, StrandedRecord } from "../tdb/report.js";

export interface Entry {
  readonly key: string;
  readonly value: Uint8Array;
  readonly info: KeyInfo;
}

/** Controls, line separators, the marks that reorder text, and the bytes of a key that is not UTF-8. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Cs}]/gu;
const LONGEST_PREVIEW = 64;

export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** No key has a backslash, so a key can be typed as it was printed. */
export function unescapeKey(text: string): string {
  return text.replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function print(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${escapeControls(line)}\n`).join(""));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2).split("\n"));
}

export function report(message: string): void {
  process.stderr.write(`kvstore: ${escapeControls(message)}\n`);
}

export function formatAddress(address: number): string {
  return `0x${address.toString(16)}`;
}

export function formatHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

/** Gives nothing unless the bytes are UTF-8 with no controls but tabs and line ends. */
export function asText(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return /[^\P{Cc}\t\r\n]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

function preview(value: Uint8Array): string {
  const text = asText(value);
  const characters = [...(text ?? formatHex(value)).slice(0, 2 * LONGEST_PREVIEW + 1)];
  const shown = characters.slice(0, LONGEST_PREVIEW).join("");
  return (
    (text === undefined ? shown : JSON.stringify(shown)) + (characters.length > LONGEST_PREVIEW ? "..." : "")
  );
}

function flagsOf({ writeOnce, confidential, replayProtected }: KeyInfo): string {
  const names = [
    writeOnce && "write-once",
    confidential && "confidential",
    replayProtected && "replay-protected",
  ];
  const set = names.filter((name) => name !== false);
  return set.length === 0 ? "" : `  (${set.join(", ")})`;
}

/** One line a key: its name, its size, the start of its value, and its flags. */
export function formatEntries(entries: readonly Entry[]): string[] {
  const widest = (texts: string[]): number => texts.reduce((width, text) => Math.max(width, text.length), 0);
  const keys = entries.map(({ key }) => escapeControls(key));
  const sizes = entries.map(({ value }) => `${value.length}`);
  const [keyWidth, sizeWidth] = [widest(keys), widest(sizes)];
  return entries.map(({ value, info }, index) => {
    return `${keys[index].padEnd(keyWidth)}  ${sizes[index].padStart(sizeWidth)}  ${preview(value)}${flagsOf(info)}`;
  });
}

export function describeDamage({ kind, address, key }: Damage): string {
  const what = { record: "the record", master: "the master record", reserved: "the reserved data" }[kind];
  const owner = key === undefined ? "" : `, which seems to be of "${key}",`;
  return `${what} at ${formatAddress(address)}${owner} is corrupt`;
}

export function describeStranded({ address, key }: StrandedRecord): string {
  return (
    `the log ends at a blank header, but an intact record of "${key}" follows at ${formatAddress(address)}: ` +
    "later changes are lost, unless it is part of a value that was cut short"
  );
}
