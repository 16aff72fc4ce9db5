import { decodeName, encodeInteger, plainRecord } from "../bytes.js";
import { encodeMessage } from "../encode.js";
import { badArgument, badPayload } from "../error.js";
import { createRecord, expectType, hasType, type NdefRecord, Tnf } from "../record.js";
import { decodeUtf8, encodeUtf8 } from "../unicode.js";
import { codeOf } from "./attributes.js";
import { PayloadReader, visitNested } from "./payload-reader.js";
import { decodeText, encodeText, type TextContent } from "./text.js";
import { SMART_POSTER, TEXT, URI } from "./types.js";
import { decodeUri, encodeUri } from "./uri.js";

export interface SmartPoster {
  uri: string;
  /** One for each language. */
  titles?: TextContent[];
  action?: "execute" | "save" | "edit";
  /** Images and videos. */
  icons?: { mediaType: string; data: Uint8Array }[];
  /** The size in bytes of what the URI points to. */
  size?: number;
  /** The MIME type of what the URI points to. */
  mediaType?: string;
  otherRecords?: NdefRecord[];
}

const ACTIONS = ["execute", "save", "edit"] as const;
const ACTION = { tnf: 1, name: "act" };
const SIZE = { tnf: 1, name: "s" };
const MEDIA_TYPE = { tnf: 1, name: "t" };

function isIcon(record: NdefRecord): boolean {
  if (record.tnf !== Tnf.mime) return false;
  const start = { ...record, type: record.type.subarray(0, 6) };
  return (
    hasType(start, { tnf: Tnf.mime, name: "image/" }) || hasType(start, { tnf: Tnf.mime, name: "video/" })
  );
}

function readOnlyInteger(what: string, record: NdefRecord, size: number): number {
  const reader = new PayloadReader(record.payload);
  const value = reader.integer(what, size);
  reader.expectEnd(what);
  return value;
}

export function decodeSmartPoster(record: NdefRecord): SmartPoster {
  expectType(record, SMART_POSTER);
  const titles: TextContent[] = [];
  const icons: { mediaType: string; data: Uint8Array }[] = [];
  const otherRecords: NdefRecord[] = [];
  let uri: string | undefined;
  let action: SmartPoster["action"];
  let size: number | undefined;
  let mediaType: string | undefined;
  visitNested(record.payload, 0, (inner) => {
    if (hasType(inner, URI)) {
      if (uri !== undefined) throw badPayload("a Smart Poster has only one URI", 0);
      uri = decodeUri(inner);
    } else if (hasType(inner, TEXT)) {
      titles.push(decodeText(inner));
    } else if (hasType(inner, ACTION) && action === undefined) {
      const code = readOnlyInteger("the action", inner, 1);
      if (code >= ACTIONS.length) throw badPayload(`action ${code} is reserved`, 0);
      action = ACTIONS[code];
    } else if (hasType(inner, SIZE) && size === undefined) {
      size = readOnlyInteger("the size", inner, 4);
    } else if (hasType(inner, MEDIA_TYPE) && mediaType === undefined) {
      mediaType = decodeUtf8(inner.payload);
    } else if (isIcon(inner)) {
      icons.push({ mediaType: decodeName(inner.type), data: inner.payload });
    } else {
      otherRecords.push(inner);
    }
  });
  if (uri === undefined) throw badPayload("the Smart Poster has no URI", 0);
  return { uri, titles, action, icons, size, mediaType, otherRecords };
}

export function encodeSmartPoster(poster: SmartPoster): NdefRecord {
  const { uri, titles = [], action, icons = [], size, mediaType, otherRecords = [] } = poster;
  const records = [encodeUri(uri)];
  for (const title of titles) records.push(encodeText(title));
  if (action !== undefined) {
    records.push(createRecord(ACTION, Uint8Array.of(codeOf("the action", action, ACTIONS))));
  }
  for (const icon of icons) {
    const record = plainRecord(Tnf.mime, icon.mediaType, icon.data);
    if (!isIcon(record)) throw badArgument(`an icon is an image or a video, not "${icon.mediaType}"`);
    records.push(record);
  }
  if (size !== undefined) records.push(createRecord(SIZE, encodeInteger("the size", size, 4)));
  if (mediaType !== undefined) records.push(createRecord(MEDIA_TYPE, encodeUtf8(mediaType)));
  if (otherRecords.some((other) => hasType(other, URI))) throw badArgument("a Smart Poster has only one URI");
  return createRecord(SMART_POSTER, encodeMessage(records.concat(otherRecords)));
}
