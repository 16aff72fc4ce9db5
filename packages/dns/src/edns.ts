// EDNS: RFC 6891.
import { RecordType, UDP_SIZE } from "./constants.js";
import { badArgument, checkInteger, malformed, quote } from "./error.js";
import { checkIp, formatIp } from "./ip.js";
import { isRecord, type Message, type TypedRecord } from "./message.js";
import type { EdnsOption } from "./records/data.js";
import { OptionCode } from "./records/opt.js";
import { Reader } from "./wire/reader.js";
import { Writer } from "./wire/writer.js";

export interface Edns {
  /** The longest UDP message that the sender takes. */
  readonly udpSize: number;
  readonly version: number;
  readonly dnssecOk: boolean;
  readonly options: readonly EdnsOption[];
}

export type TypedOption =
  | { readonly kind: "nsid"; readonly id: Uint8Array }
  | {
      readonly kind: "clientSubnet";
      readonly address: string;
      readonly prefix: number;
      readonly scope?: number;
    }
  | { readonly kind: "cookie"; readonly client: Uint8Array; readonly server?: Uint8Array }
  | { readonly kind: "padding"; readonly length: number }
  | { readonly kind: "extendedError"; readonly infoCode: number; readonly text?: string }
  | ({ readonly kind: "unknown" } & EdnsOption);

const Family = { ipv4: 1, ipv6: 2 } as const;
const DNSSEC_OK = 0x8000;
const CLIENT_COOKIE_BYTES = 8;

/** The OPT record that a message needs among its additionals, to use EDNS. */
export function ednsRecord(edns: Partial<Edns> = {}): TypedRecord<typeof RecordType.OPT> {
  const { udpSize = UDP_SIZE, version = 0, dnssecOk = false, options = [] } = edns;
  const ttl = (checkInteger("version", version, 0xff) << 16) | (dnssecOk ? DNSSEC_OK : 0);
  return {
    name: ".",
    type: RecordType.OPT,
    class: checkInteger("udpSize", udpSize, 0xffff),
    ttl,
    data: options,
  };
}

/** What the message's OPT record says, if it has one. */
export function readEdns(message: Message): Edns | undefined {
  for (const record of message.additionals) {
    if (!isRecord(record, RecordType.OPT)) continue;
    const { ttl, data } = record;
    return {
      udpSize: record.class,
      version: (ttl >> 16) & 0xff,
      dnssecOk: (ttl & DNSSEC_OK) !== 0,
      options: data,
    };
  }
  return undefined;
}

/** RFC 7871, section 6. */
function readSubnet(reader: Reader): TypedOption {
  const family = reader.uint16();
  if (family !== Family.ipv4 && family !== Family.ipv6)
    throw malformed(`a subnet has the family ${family}`, 0);
  const address = new Uint8Array(family === Family.ipv4 ? 4 : 16);
  const prefix = reader.uint8();
  const scope = reader.uint8();
  if (Math.max(prefix, scope) > address.length * 8 || reader.remaining !== (prefix + 7) >> 3)
    throw malformed(`a subnet of ${prefix} bits, with a scope of ${scope}, has ${reader.remaining} bytes`, 2);
  address.set(reader.rest());
  return { kind: "clientSubnet", address: formatIp(address), prefix, scope };
}

/** Writes only the prefix's bits, so that the rest of the address stays private. */
function writeSubnet(writer: Writer, address: string, prefix: number, scope: number): void {
  const bytes = checkIp(address);
  writer.uint16("the family", bytes.length === 4 ? Family.ipv4 : Family.ipv6);
  writer.uint8("prefix", checkInteger("prefix", prefix, bytes.length * 8));
  writer.uint8("scope", checkInteger("scope", scope, bytes.length * 8));
  if (prefix % 8 !== 0) bytes[prefix >> 3] &= 0xff00 >> (prefix % 8);
  writer.bytes("the address", bytes.subarray(0, (prefix + 7) >> 3));
}

/** RFC 8914, section 2: the text may end in a zero byte. */
function readExtendedError(reader: Reader): TypedOption {
  const infoCode = reader.uint16();
  const text = new TextDecoder().decode(reader.rest());
  return { kind: "extendedError", infoCode, text: text.endsWith("\0") ? text.slice(0, -1) : text };
}

/** The offset of an error counts from the start of the option's data. */
export function decodeOption({ code, data }: EdnsOption): TypedOption {
  const reader = new Reader(data);
  switch (code) {
    case OptionCode.nsid:
      return { kind: "nsid", id: data };
    case OptionCode.clientSubnet:
      return readSubnet(reader);
    case OptionCode.cookie:
      return { kind: "cookie", client: reader.bytes(CLIENT_COOKIE_BYTES), server: reader.rest() };
    case OptionCode.padding:
      return { kind: "padding", length: data.length };
    case OptionCode.extendedError:
      return readExtendedError(reader);
    default:
      return { kind: "unknown", code, data };
  }
}

export function encodeOption(option: TypedOption): EdnsOption {
  const writer = new Writer(new Uint8Array(64));
  switch (option.kind) {
    case "nsid":
      writer.bytes("id", option.id);
      return { code: OptionCode.nsid, data: writer.finish() };
    case "clientSubnet":
      writeSubnet(writer, option.address, option.prefix, option.scope ?? 0);
      return { code: OptionCode.clientSubnet, data: writer.finish() };
    case "cookie":
      writer.bytes("client", option.client);
      if (writer.length !== CLIENT_COOKIE_BYTES)
        throw badArgument(`client must have 8 bytes, not ${writer.length}`);
      if (option.server !== undefined) writer.bytes("server", option.server);
      return { code: OptionCode.cookie, data: writer.finish() };
    case "padding":
      return {
        code: OptionCode.padding,
        data: new Uint8Array(checkInteger("length", option.length, 0xffff)),
      };
    case "extendedError":
      writer.uint16("infoCode", option.infoCode);
      writer.bytes("text", new TextEncoder().encode(option.text ?? ""));
      return { code: OptionCode.extendedError, data: writer.finish() };
    case "unknown":
      return { code: option.code, data: option.data };
    default:
      throw badArgument(`there is no option of the kind ${quote((option as TypedOption).kind)}`);
  }
}
