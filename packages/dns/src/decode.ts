import { checkBytes, malformed } from "./error.js";
import type { Message } from "./message.js";
import { readMessage } from "./read-message.js";
import { codecOf } from "./records/codecs.js";
import { readRaw } from "./records/raw.js";
import { Reader } from "./wire/reader.js";

export function readAnyData(reader: Reader, type: number): unknown {
  const codec = codecOf(type);
  return codec === undefined ? readRaw(reader, type) : codec.read(reader);
}

/** Binary fields of the result are views of `bytes`. Over TCP, leave out the two bytes of length. */
export function decodeMessage(bytes: Uint8Array): Message {
  const reader = new Reader(checkBytes("the message", bytes));
  const message = readMessage(reader, readAnyData);
  if (reader.remaining > 0)
    throw malformed(`${reader.remaining} bytes follow the last record`, reader.offset);
  return message;
}
