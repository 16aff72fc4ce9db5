// How DNS-SD names and describes a service: RFC 6763, sections 4 to 7.
import { badArgument, quote } from "../error.js";
import { joinName } from "../names.js";
import { bytesOf } from "../records/codec.js";
import { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";

const EQUALS = 0x3d;
/** With that, all of a probe fits one message. */
const MOST_TEXT_BYTES = 900;

export interface ServiceInit {
  /** What people see, such as "Hall lamp". Up to 63 bytes of any text. */
  readonly name: string;
  /** Such as "_http._tcp". */
  readonly type: string;
  readonly port: number;
  /** Up to 900 bytes in all, and 255 for a key with its value. */
  readonly txt?: Readonly<Record<string, string | Uint8Array>>;
}

export interface Service {
  /** A stranger chose it, so it may hold any character. */
  readonly name: string;
  /** Such as "lamp.local.". */
  readonly host: string;
  readonly port: number;
  /** At least one, those of IPv4 first. */
  readonly addresses: readonly string[];
  /** The keys are in lower case, and the values read as UTF-8. A key with no value has "". */
  readonly txt: ReadonlyMap<string, string>;
}

/** The name under which the services of that type are listed. */
export function serviceTypeName(type: string): string {
  const labels = typeof type === "string" ? type.split(".") : [];
  const [name = "", protocol] = labels;
  if (
    labels.length !== 2 ||
    name.length < 2 ||
    name[0] !== "_" ||
    (protocol !== "_tcp" && protocol !== "_udp")
  )
    throw badArgument(`a type of service has the form "_http._tcp", but is ${quote(type)}`);
  return joinName([name, protocol, "local"]);
}

export function encodeText(txt: NonNullable<ServiceInit["txt"]>): Uint8Array {
  const writer = new Writer(new Uint8Array(64));
  for (const key of Object.keys(txt)) {
    const name = bytesOf(key);
    const value = bytesOf(txt[key]);
    if (key === "" || name.some((byte) => byte < 0x20 || byte > 0x7e || byte === EQUALS))
      throw badArgument(`a key of txt is printable ASCII with no "=", but is ${quote(key)}`);
    writer.uint8("the length of a key with its value", name.length + 1 + (value?.length ?? 0));
    writer.bytes("a key", name);
    writer.uint8("", EQUALS);
    writer.bytes("a value of txt", value);
  }
  if (writer.length > MOST_TEXT_BYTES)
    throw badArgument(`txt has ${writer.length} bytes, but the most is ${MOST_TEXT_BYTES}`);
  // An empty record has one empty string.
  if (writer.length === 0) writer.uint8("", 0);
  return writer.finish();
}

/** The first of a key's values counts. It stops at a string that runs past the end. */
export function decodeText(data: Uint8Array): Map<string, string> {
  const txt = new Map<string, string>();
  const reader = new Reader(data);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  while (reader.remaining > 0 && data[reader.offset] < reader.remaining) {
    const bytes = reader.string();
    const found = bytes.indexOf(EQUALS);
    const end = found < 0 ? bytes.length : found;
    const key = decoder.decode(
      bytes.slice(0, end).map((byte) => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte)),
    );
    if (key !== "" && !txt.has(key)) txt.set(key, decoder.decode(bytes.subarray(end + 1)));
  }
  return txt;
}
