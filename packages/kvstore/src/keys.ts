import { KVStoreError } from "@solder-os/kvstore-port";
import { equalBytes } from "./bytes.js";

export const MAXIMUM_KEY_SIZE = 127;
/** The name of TDBStore's master record. No store takes it, so that any key can move to any store. */
export const MASTER_KEY = "TDBS";

const FORBIDDEN = '\0 */?:;"|<>\\';
const ESCAPE = 0xdc00;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A key as it stands in a message: in quotes, with every control character escaped. */
export function quoteKey(key: string): string {
  let quoted = "";
  for (const character of key.slice(0, MAXIMUM_KEY_SIZE)) {
    const code = character.codePointAt(0) ?? 0;
    const isControl = code < 0x20 || (code >= 0x7f && code < 0xa0);
    quoted += isControl || isSurrogate(code) ? `\\u${code.toString(16).padStart(4, "0")}` : character;
  }
  return `"${quoted}${key.length > MAXIMUM_KEY_SIZE ? "..." : ""}"`;
}

function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}

function refuse(key: string, reason: string): never {
  throw new KVStoreError("INVALID_ARGUMENT", `the key ${quoteKey(key)} ${reason}`);
}

/** Returns whether the key is well-formed text. */
function checkCharacters(key: string): boolean {
  if (typeof key !== "string") {
    throw new KVStoreError("INVALID_ARGUMENT", `a key must be a string, not ${typeof key}`);
  }
  if (key === "") refuse(key, "is empty");
  if (key === MASTER_KEY) refuse(key, "is reserved");
  if (key.length > MAXIMUM_KEY_SIZE) refuse(key, `is longer than ${MAXIMUM_KEY_SIZE} bytes`);
  let isText = true;
  for (let index = 0; index < key.length; index++) {
    const code = key.codePointAt(index) ?? 0;
    if (code > 0xffff) index++;
    else if (isSurrogate(code)) isText = false;
    else if (FORBIDDEN.includes(key[index])) refuse(key, `may not hold ${quoteKey(key[index])}`);
  }
  return isText;
}

function encodeText(key: string): Uint8Array {
  const bytes = encoder.encode(key);
  if (bytes.length > MAXIMUM_KEY_SIZE) refuse(key, `is longer than ${MAXIMUM_KEY_SIZE} bytes`);
  return bytes;
}

/** The bytes of a key. One that breaks the rules of `KVStore` is INVALID_ARGUMENT. */
export function encodeKey(key: string): Uint8Array {
  if (!checkCharacters(key)) refuse(key, "holds half of a surrogate pair");
  return encodeText(key);
}

/** As `encodeKey`, but it also takes the names that `decodeKey` gives to keys that are not UTF-8. */
export function encodeStoredKey(key: string): Uint8Array {
  if (checkCharacters(key)) return encodeText(key);
  const bytes = new Uint8Array(key.length);
  for (let index = 0; index < key.length; index++) bytes[index] = key.charCodeAt(index);
  if (decodeKey(bytes) !== key) refuse(key, "holds half of a surrogate pair");
  return bytes;
}

/** Mbed takes any bytes for a key. If they are not UTF-8, each byte from 0x80 up becomes U+DC00 plus its value. */
export function decodeKey(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!text.includes("\ufffd") || equalBytes(encoder.encode(text), bytes)) return text;
  let escaped = "";
  for (const byte of bytes) escaped += String.fromCharCode(byte < 0x80 ? byte : ESCAPE + byte);
  return escaped;
}
