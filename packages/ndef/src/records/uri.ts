import { badArgument, badPayload, checkString } from "../error.js";
import { createRecord, expectLetter, type NdefRecord } from "../record.js";
import { decodeUtf8, encodeUtf8 } from "../unicode.js";
import { URI } from "./types.js";

/** By identifier code: URI RTD 1.0, section 3.2.2. */
const PREFIXES = [
  "",
  "http://www.",
  "https://www.",
  "http://",
  "https://",
  "tel:",
  "mailto:",
  "ftp://anonymous:anonymous@",
  "ftp://ftp.",
  "ftps://",
  "sftp://",
  "smb://",
  "nfs://",
  "ftp://",
  "dav://",
  "news:",
  "telnet://",
  "imap:",
  "rtsp://",
  "urn:",
  "pop:",
  "sip:",
  "sips:",
  "tftp:",
  "btspp://",
  "btl2cap://",
  "btgoep://",
  "tcpobex://",
  "irdaobex://",
  "file://",
  "urn:epc:id:",
  "urn:epc:tag:",
  "urn:epc:pat:",
  "urn:epc:raw:",
  "urn:epc:",
  "urn:nfc:",
];

/** Gives the offset of the first control character after the identifier code, or 0. */
function findControl(payload: Uint8Array): number {
  for (let at = 1; at < payload.length; at++) {
    if (payload[at] < 0x20) return at;
  }
  return 0;
}

/** As the specification asks, a reserved code means no prefix, and a control character is an error. */
export function decodeUri(record: NdefRecord): string {
  expectLetter(record, URI);
  const { payload } = record;
  if (payload.length === 0) throw badPayload("the URI needs a prefix", 0);
  const control = findControl(payload);
  if (control > 0) throw badPayload("the URI has a control character", control);
  return PREFIXES[payload[0] < PREFIXES.length ? payload[0] : 0] + decodeUtf8(payload, 1);
}

/** Uses the code that gives the shortest record. The URI is not normalized. */
export function encodeUri(uri: string): NdefRecord {
  checkString("the URI", uri);
  let best = 0;
  for (let code = 1; code < PREFIXES.length; code++) {
    const prefix = PREFIXES[code];
    // Comparing the first letters spares most calls, which are slow.
    if (prefix[0] === uri[0] && prefix.length > PREFIXES[best].length && uri.startsWith(prefix)) best = code;
  }
  const payload = encodeUtf8(uri.slice(PREFIXES[best].length), 1);
  if (findControl(payload) > 0) throw badArgument("the URI has a control character");
  payload[0] = best;
  return createRecord(URI, payload);
}
