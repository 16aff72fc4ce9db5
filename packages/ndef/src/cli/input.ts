import { createReadStream, existsSync } from "node:fs";
import { concatenate } from "../bytes.js";
import { NdefError } from "../error.js";
import { isFlipperDump, readFlipperMessage } from "./flipper.js";
import { checkHeapForInput } from "./heap.js";
import { InputError } from "./input-error.js";
import { parseListing } from "./listing.js";
import { parseLiteral } from "./literal.js";
import { isMctDump, readMctMessage } from "./mct.js";
import { type Choice, isOnlyMessage, startsWithMessage, unwrap } from "./memory-kind.js";
import { readPageTable } from "./page-table.js";
import { isProxmarkJson, readProxmarkJson } from "./proxmark.js";
import { areWords, reverseWords } from "./words.js";

const MAX_INPUT_BYTES = 16 * 1024 * 1024;

/** Reads the file that the arguments name, or standard input, or else the arguments themselves. */
export async function readInput(words: string[]): Promise<Uint8Array> {
  const [first = "-"] = words;
  const isFile = words.length === 1 && existsSync(first);
  if (!isFile && (first !== "-" || words.length > 1)) {
    const path = words.find((word) => /^[^[{"]*(\/|\.\w+$)/.test(word) && !/[\s#]/.test(word));
    if (path === undefined) return Buffer.from(words.join(" "));
    throw new InputError(existsSync(path) ? "give one file at a time" : `there is no file "${path}"`);
  }
  if (!isFile && process.stdin.isTTY) throw new InputError("give some input: see ndef --help");
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of isFile ? createReadStream(first) : process.stdin) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES) throw new InputError("the input is larger than 16 MiB");
    chunks.push(chunk);
  }
  checkHeapForInput(size);
  return concatenate(chunks);
}

function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return "utf-16be";
  return "utf-8";
}

/** Gives nothing unless the bytes are text in UTF-8 or UTF-16. */
export function asText(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
    return /[^\P{Cc}\t\r\n]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

function holdsMessage(bytes: Uint8Array, { as }: Choice): boolean {
  try {
    return isOnlyMessage(unwrap(bytes, { as }));
  } catch (error) {
    if (error instanceof NdefError || error instanceof InputError) return false;
    throw error;
  }
}

function chooseByteOrder(readings: Uint8Array[], choice: Choice): Uint8Array {
  if (readings.length === 1) return readings[0];
  const sound = readings.filter((bytes) => holdsMessage(bytes, choice));
  if (sound.length < 2) return sound[0] ?? readings[0];
  throw new InputError("the words hold a message in either byte order: list single bytes, as xxd -g1 does");
}

/** With no closing offset, the bytes that fill the last word cannot be told from data. */
function parseWithoutOffsets(text: string, choice: Choice): Uint8Array {
  const bytes = parseLiteral(text);
  if (!/^\s*[0-9a-f]{4,16}\s/i.test(text) || holdsMessage(bytes, choice)) return bytes;
  const groups = text.trim().split(/\s+/);
  if (!areWords(groups) || !holdsMessage(reverseWords(groups), choice)) return bytes;
  throw new InputError(
    "the hex is in little-endian words, with no offsets: list single bytes, as od -tx1 does",
  );
}

function findInText(pasted: string, choice: Choice): Uint8Array {
  // Markdown's code fences and lines of comment. Line numbers stay.
  const text = pasted.replace(/^[ \t]*(```\w*[ \t]*$|\/\/.*)/gm, "");
  if (isProxmarkJson(text)) return readProxmarkJson(text, (bytes) => unwrap(bytes, choice));
  if (isMctDump(text)) return readMctMessage(text);
  const message = readPageTable(text, choice);
  if (message !== undefined) return message;
  const readings = parseListing(text);
  const bytes = readings ? chooseByteOrder(readings, choice) : parseWithoutOffsets(text, choice);
  if (bytes.length === 0) throw new InputError("the input is empty");
  checkHeapForInput(bytes.length);
  return unwrap(bytes, choice);
}

/** Finds the message in binary, hex or a tool's dump. It has no bytes if the input is an empty tag. */
export function findMessage(input: Uint8Array, choice: Choice = {}): Uint8Array {
  if (startsWithMessage(input)) return unwrap(input, choice);
  const text = asText(input);
  // A dump's comments may be in a legacy code page.
  const dump = text ?? Buffer.from(input).toString("latin1");
  if (isFlipperDump(dump) && (text !== undefined || !input.includes(0))) return readFlipperMessage(dump);
  return text === undefined ? unwrap(input, choice) : findInText(text, choice);
}
