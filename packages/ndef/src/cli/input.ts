import { createReadStream, existsSync } from "node:fs";
import { concatenate } from "../bytes.js";
import { decodeMessage } from "../decode.js";
import { MESSAGE_BEGIN } from "../header.js";
import { DataArea } from "../tags/data-area.js";
import { readType2Tag } from "../tags/type2.js";
import { readType5Tag } from "../tags/type5.js";
import { isFlipperDump, readFlipperMessage } from "./flipper.js";
import { parseHex } from "./hex.js";
import { InputError } from "./input-error.js";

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

function isMessage(bytes: Uint8Array): boolean {
  try {
    return decodeMessage(bytes).length > 0;
  } catch {
    return false;
  }
}

/** Takes the message out of tag memory. Bytes that look like no tag are left for the decoder to judge. */
function unwrap(bytes: Uint8Array): Uint8Array {
  const [first, second] = bytes;
  const isType2 = bytes[12] === 0xe1 && bytes[13] >> 4 === 1;
  if (isMessage(bytes)) return bytes;
  if (isType2) return readType2Tag(bytes).message;
  // A Type 2 tag from page 3 on.
  if (first === 0xe1 && second >> 4 === 1)
    return readType2Tag(concatenate([new Uint8Array(12), bytes])).message;
  if ((first === 0xe1 || first === 0xe2) && second >> 6 === 1) return readType5Tag(bytes).message;
  // A Type 4 tag's file, which starts with the message's length.
  const length = (first << 8) | second;
  if (first < MESSAGE_BEGIN && length <= bytes.length - 2 && isMessage(bytes.subarray(2, 2 + length))) {
    return bytes.subarray(2, 2 + length);
  }
  // TLVs alone.
  if (first === 0x03 || (first === 0x01 && second === 0x03)) {
    return new DataArea(bytes, { start: 0, end: bytes.length, isWritable: false, hasControls: false }).read()
      .message;
  }
  return bytes;
}

/** Finds the message in hex, a Flipper dump or binary. It has no bytes if the input is an empty tag. */
export function findMessage(input: Uint8Array): Uint8Array {
  if (isMessage(input)) return input;
  const text = asText(input);
  // A dump's comments may be in a legacy code page.
  const dump = text ?? Buffer.from(input).toString("latin1");
  if (isFlipperDump(dump)) return readFlipperMessage(dump);
  const bytes = text === undefined ? input : parseHex(text);
  if (bytes.length === 0) throw new InputError("the input is empty");
  return unwrap(bytes);
}
