import { badArgument, checkList, malformed, quote } from "../error.js";
import { quotedText } from "../wire/escapes.js";
import { bytesOf, type Codec, type Text } from "./codec.js";
import type { CaaData, HinfoData, NaptrData } from "./data.js";

const quoted = (text: Text): string => quotedText(bytesOf(text));

export const txt: Codec<readonly Text[]> = {
  read(reader) {
    const strings: Uint8Array[] = [];
    while (reader.remaining > 0) strings.push(reader.string());
    return strings;
  },
  write(writer, strings) {
    for (const text of checkList("the data", strings)) writer.string("a string", bytesOf(text));
  },
  format: (strings) => strings.map(quoted).join(" "),
};

/** Joins the strings of a TXT record, as SPF and DKIM do, and reads them as UTF-8. */
export function joinText(strings: readonly Uint8Array[]): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return strings.map((bytes) => decoder.decode(bytes, { stream: true })).join("") + decoder.decode();
}

/** Cuts a text of any length into the strings of a TXT record. */
export function splitText(text: Uint8Array | string): Uint8Array[] {
  const bytes = bytesOf(text);
  const strings = [bytes.subarray(0, 255)];
  for (let start = 255; start < bytes.length; start += 255) strings.push(bytes.subarray(start, start + 255));
  return strings;
}

export const hinfo: Codec<HinfoData<Text>> = {
  read: (reader) => ({ cpu: reader.string(), os: reader.string() }),
  write(writer, data) {
    writer.string("cpu", bytesOf(data.cpu));
    writer.string("os", bytesOf(data.os));
  },
  format: ({ cpu, os }) => `${quoted(cpu)} ${quoted(os)}`,
};

export const naptr: Codec<NaptrData<Text>> = {
  read: (reader) => ({
    order: reader.uint16(),
    preference: reader.uint16(),
    flags: reader.string(),
    services: reader.string(),
    regexp: reader.string(),
    replacement: reader.name(),
  }),
  write(writer, data) {
    writer.uint16("order", data.order);
    writer.uint16("preference", data.preference);
    writer.string("flags", bytesOf(data.flags));
    writer.string("services", bytesOf(data.services));
    writer.string("regexp", bytesOf(data.regexp));
    writer.name(data.replacement, false);
  },
  format: ({ order, preference, flags, services, regexp, replacement }) =>
    `${order} ${preference} ${quoted(flags)} ${quoted(services)} ${quoted(regexp)} ${replacement}`,
};

/** RFC 8659, section 4.1. */
function isCaaTag(bytes: Uint8Array): boolean {
  const isLetterOrDigit = (byte: number): boolean =>
    (byte >= 0x30 && byte <= 0x39) || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a);
  return bytes.length > 0 && bytes.every(isLetterOrDigit);
}

export const caa: Codec<CaaData<Text>> = {
  read(reader) {
    const flags = reader.uint8();
    const start = reader.offset;
    const tag = reader.string();
    if (!isCaaTag(tag)) throw malformed("a CAA tag must be letters and digits", start);
    return { flags, tag: String.fromCharCode(...tag), value: reader.rest() };
  },
  write(writer, { flags, tag, value }) {
    if (typeof tag !== "string" || !isCaaTag(bytesOf(tag)))
      throw badArgument(`tag must be letters and digits, but is ${quote(tag)}`);
    writer.uint8("flags", flags);
    writer.string("tag", bytesOf(tag));
    writer.bytes("value", bytesOf(value));
  },
  format: ({ flags, tag, value }) => `${flags} ${tag} ${quoted(value)}`,
};
