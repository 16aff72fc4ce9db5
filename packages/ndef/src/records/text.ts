import { badArgument, badPayload, checkString } from "../error.js";
import { createRecord, expectLetter, type NdefRecord } from "../record.js";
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

export function decodeText(record: NdefRecord): { text: string; language: string } {
  expectLetter(record, TEXT);
  const { payload } = record;
  const start = 1 + (payload[0] & LANGUAGE_LENGTH);
  if (start === 1 || start > payload.length) throw badPayload("the language's length is wrong", 0);
  let language = "";
  for (let at = 1; at < start; at++) language += String.fromCharCode(payload[at]);
  const text = payload[0] & IS_UTF16 ? decodeUtf16(payload, start) : decodeUtf8(payload, start);
  return { text, language };
}

export function encodeText(content: TextContent): NdefRecord {
  const { text, language = "en", encoding = "utf-8" } = content;
  const isUtf16 = encoding === "utf-16";
  if (!isUtf16 && encoding !== "utf-8") throw badArgument(`the encoding cannot be "${encoding}"`);
  const tag = encodeUtf8(checkString("the language", language));
  if (tag.length === 0 || tag.length > LANGUAGE_LENGTH || tag.length > language.length) {
    throw badArgument(`the language cannot be "${language}"`);
  }
  const payload = (isUtf16 ? encodeUtf16 : encodeUtf8)(checkString("the text", text), 1 + tag.length);
  payload[0] = (isUtf16 ? IS_UTF16 : 0) | tag.length;
  payload.set(tag, 1);
  return createRecord(TEXT, payload);
}
