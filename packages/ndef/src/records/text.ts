import { badArgument, badPayload } from "../error.js";
import { createRecord, expectType, type NdefRecord } from "../record.js";
import { decodeUtf8, decodeUtf16, encodeUtf8, encodeUtf16 } from "../unicode.js";
import { TEXT } from "./types.js";

export interface TextContent {
  text: string;
  /** A BCP 47 tag. The default is "en". */
  language?: string;
  /** The default is "utf-8". */
  encoding?: "utf-8" | "utf-16";
}

// The status byte.
export const IS_UTF16 = 0x80;
const LANGUAGE_LENGTH = 0x3f;

function isVisibleAscii(code: number): boolean {
  return code >= 0x20 && code < 0x7f;
}

export function decodeText(record: NdefRecord): { text: string; language: string } {
  expectType(record, TEXT);
  const { payload } = record;
  const start = payload.length > 0 ? 1 + (payload[0] & LANGUAGE_LENGTH) : 1;
  if (start === 1 || start > payload.length) throw badPayload("the language is missing or cut short", 0);
  let language = "";
  for (let at = 1; at < start; at++) {
    if (!isVisibleAscii(payload[at])) throw badPayload("the language is not ASCII text", at);
    language += String.fromCharCode(payload[at]);
  }
  const text = payload[0] & IS_UTF16 ? decodeUtf16(payload, start) : decodeUtf8(payload, start);
  return { text, language };
}

export function encodeText(content: TextContent): NdefRecord {
  const { text, language = "en", encoding = "utf-8" } = content;
  if (typeof text !== "string") throw badArgument("expected { text: string }");
  const isUtf16 = encoding === "utf-16";
  if (!isUtf16 && encoding !== "utf-8") throw badArgument(`"${encoding}" is neither utf-8 nor utf-16`);
  const start = 1 + language.length;
  const payload = isUtf16 ? encodeUtf16(text, start) : encodeUtf8(text, start);
  payload[0] = (isUtf16 ? IS_UTF16 : 0) | language.length;
  let isTag = language.length > 0 && language.length <= LANGUAGE_LENGTH;
  for (let at = 1; isTag && at < start; at++) {
    isTag = isVisibleAscii(language.charCodeAt(at - 1));
    payload[at] = language.charCodeAt(at - 1);
  }
  if (!isTag) throw badArgument(`the language "${language}" is not 1 to 63 ASCII characters`);
  return createRecord(TEXT, payload);
}
