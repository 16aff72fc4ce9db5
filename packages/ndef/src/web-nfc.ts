// The data mapping of the W3C's Web NFC.

import { concatenate, decodeName, plainRecord } from "./bytes.js";
import { encodeMessage } from "./encode.js";
import { badArgument, badPayload, checkBytes, forRecord } from "./error.js";
import { createRecord, hasType, type NdefRecord, NO_BYTES, Tnf } from "./record.js";
import { visitNested } from "./records/payload-reader.js";
import { decodeText, encodeText, IS_UTF16 } from "./records/text.js";
import { SMART_POSTER, TEXT, URI } from "./records/types.js";
import { decodeUri, encodeUri } from "./records/uri.js";
import { decodeUtf8, encodeUtf8 } from "./unicode.js";

/** An `NDEFRecordInit`, which `NDEFReader.write` takes. */
export interface WebNfcRecordInit {
  recordType: string;
  mediaType?: string;
  id?: string;
  encoding?: string;
  lang?: string;
  data?: string | Uint8Array<ArrayBuffer> | { records: WebNfcRecordInit[] };
}

/** An `NDEFRecord` from a `reading` event, or an `NDEFRecordInit`. */
export interface WebNfcRecord<Buffer = ArrayBuffer> {
  readonly recordType: string;
  readonly mediaType?: string | null;
  readonly id?: string | null;
  readonly encoding?: string | null;
  readonly lang?: string | null;
  readonly data?: WebNfcSource<Buffer> | null;
  toRecords?(): readonly WebNfcRecord<Buffer>[] | null | undefined;
}

export type WebNfcSource<Buffer = ArrayBuffer> =
  string | Buffer | ArrayBufferView | { readonly records: readonly WebNfcRecord<Buffer>[] };

type AnyRecord = WebNfcRecord<ArrayBufferLike>;

/** Web NFC's own limit. */
const MAX_DEPTH = 32;
const TOO_DEEP = "messages are nested more than 32 deep";
const OCTET_STREAM = "application/octet-stream";

function isLocalType(name: string): boolean {
  return (name >= "a" && name < "{") || (name >= "0" && name < ":");
}

function toInit(record: NdefRecord, depth: number): WebNfcRecordInit {
  if (record.tnf === Tnf.empty) return { recordType: "empty" };
  const init = toContent(record, depth);
  return record.id.length > 0 ? { ...init, id: decodeUtf8(record.id) } : init;
}

function toContent(record: NdefRecord, depth: number): WebNfcRecordInit {
  const { tnf, payload } = record;
  if (hasType(record, URI)) return { recordType: "url", data: decodeUri(record) };
  if (hasType(record, TEXT)) {
    const { text, language } = decodeText(record);
    if (!(payload[0] & IS_UTF16))
      return { recordType: "text", lang: language, encoding: "utf-8", data: text };
    const data = new Uint8Array(payload.subarray(1 + language.length));
    return {
      recordType: "text",
      lang: language,
      encoding: data[0] === 0xff && data[1] === 0xfe ? "utf-16le" : "utf-16be",
      data,
    };
  }
  if (hasType(record, SMART_POSTER)) {
    if (depth === MAX_DEPTH) throw badPayload(TOO_DEEP, 0);
    const records: WebNfcRecordInit[] = [];
    visitNested(payload, 0, (inner) => records.push(toInit(inner, depth + 1)));
    return { recordType: "smart-poster", data: { records } };
  }
  if (tnf === Tnf.absoluteUri) {
    if (payload.length > 0) throw badArgument("Web NFC has no form for an absolute URI with a payload");
    return { recordType: "absolute-url", data: decodeUtf8(record.type) };
  }
  const type = decodeName(record.type);
  const data = new Uint8Array(payload);
  if (tnf === Tnf.mime) return { recordType: "mime", mediaType: type, data };
  if (tnf === Tnf.unknown) return { recordType: "unknown", data };
  if (tnf === Tnf.external && type.indexOf(":") > 0) return { recordType: type, data };
  if (tnf === Tnf.wellKnown && depth > 1 && isLocalType(type)) return { recordType: `:${type}`, data };
  throw badArgument(`Web NFC has no form for a record of TNF ${tnf} and type "${type}"`);
}

/** Gives what `NDEFReader.write` and `new NDEFMessage` take. */
export function toWebNfc(records: readonly NdefRecord[]): { records: WebNfcRecordInit[] } {
  return { records: records.map((record, index) => forRecord(index, () => toInit(record, 1))) };
}

function bytesOf({ recordType, data }: AnyRecord): Uint8Array {
  if (data === undefined || data === null) return NO_BYTES;
  if (typeof data === "object" && !("records" in data)) return checkBytes("the data", data);
  throw badArgument(`the data of a "${recordType}" record must be bytes`);
}

function stringOf(source: AnyRecord): string {
  return typeof source.data === "string" ? source.data : decodeUtf8(bytesOf(source));
}

function isMessage(data: AnyRecord["data"]): data is { records: readonly AnyRecord[] } {
  return typeof data === "object" && data !== null && "records" in data;
}

function nestedRecords(source: AnyRecord): readonly AnyRecord[] | undefined {
  if (isMessage(source.data)) return source.data.records;
  // An NDEFRecord that was constructed from records, not read from a tag, has no bytes for them.
  return (bytesOf(source).length === 0 && source.toRecords?.()) || undefined;
}

function payloadOf(source: AnyRecord, depth: number): Uint8Array {
  const records = nestedRecords(source);
  if (records === undefined) return bytesOf(source);
  if (depth === MAX_DEPTH) throw badArgument(TOO_DEEP);
  return encodeMessage(records.map((inner) => fromRecord(inner, depth + 1)));
}

function fromText(source: AnyRecord): NdefRecord {
  const language = source.lang || "en";
  const encoding = source.encoding ?? "utf-8";
  if (encoding === "utf-8") return encodeText({ text: stringOf(source), language });
  if (!["utf-16", "utf-16be", "utf-16le"].includes(encoding)) {
    throw badArgument(`"${encoding}" is not an encoding of Web NFC`);
  }
  const text = bytesOf(source);
  const head = encodeText({ text: "", language }).payload;
  head[0] |= IS_UTF16;
  // Without its mark, little-endian text would be read as big-endian.
  const needsMark = encoding === "utf-16le" && !(text[0] === 0xff && text[1] === 0xfe);
  return createRecord(TEXT, concatenate([head, needsMark ? Uint8Array.of(0xff, 0xfe) : NO_BYTES, text]));
}

function fromContent(source: AnyRecord, depth: number): NdefRecord {
  const type = source.recordType;
  if (type === "empty") return plainRecord(Tnf.empty, "", NO_BYTES);
  if (type === "text") return fromText(source);
  if (type === "url") return encodeUri(stringOf(source));
  if (type === "absolute-url") {
    return { tnf: Tnf.absoluteUri, type: encodeUtf8(stringOf(source)), id: NO_BYTES, payload: NO_BYTES };
  }
  if (type === "mime") return plainRecord(Tnf.mime, source.mediaType || OCTET_STREAM, bytesOf(source));
  if (type === "unknown") return plainRecord(Tnf.unknown, "", bytesOf(source));
  if (type === "smart-poster") return createRecord(SMART_POSTER, payloadOf(source, depth));
  const colon = typeof type === "string" ? type.indexOf(":") : -1;
  if (colon > 0) return plainRecord(Tnf.external, type, payloadOf(source, depth));
  if (colon === 0 && isLocalType(type.slice(1))) {
    return plainRecord(Tnf.wellKnown, type.slice(1), payloadOf(source, depth));
  }
  throw badArgument(`"${type}" is not a record type of Web NFC`);
}

function fromRecord(source: AnyRecord, depth: number): NdefRecord {
  const record = fromContent(source, depth);
  if (source.id) record.id = encodeUtf8(source.id);
  return record;
}

/** Takes the message of a `reading` event, or anything that `NDEFReader.write` takes. */
export function fromWebNfc(source: WebNfcSource<ArrayBufferLike>): NdefRecord[] {
  if (typeof source === "string") return [encodeText({ text: source })];
  if (!isMessage(source)) return [fromRecord({ recordType: "mime", data: source }, 1)];
  return source.records.map((record, index) => forRecord(index, () => fromRecord(record, 1)));
}
