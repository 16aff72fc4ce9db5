// mDNS's messages. Each record's data stays bytes, with no pointers, since that is how RFC 6762 compares them.
import { Flag, MDNS_CLASS_BIT, RecordClass, RecordType } from "../constants.js";
import type { DnsRecord, Question } from "../message.js";
import { canonicalName, nameBytes } from "../names.js";
import { readLeniently } from "../read-leniently.js";
import { HEADER_BYTES } from "../wire/limits.js";
import { Reader } from "../wire/reader.js";
import { Writer } from "../wire/writer.js";

export const ANY_TYPE = 255;
/** What fits any frame of Ethernet. */
const MOST_BYTES = 1400;
const SRV_NUMBERS_BYTES = 6;
const COUNTS_AT = 4;

export interface Entry {
  /** As it is sent. */
  readonly name: string;
  /** Its canonical form. */
  readonly key: string;
  readonly type: number;
  /** A question asks for an answer by unicast. A record is the whole of its set, so caches drop any others. */
  readonly hasTopBit: boolean;
}

export interface Resource extends Entry {
  readonly ttl: number;
  readonly data: Uint8Array;
}

export interface Packet {
  readonly id: number;
  readonly isResponse: boolean;
  readonly questions: readonly Entry[];
  readonly answers: readonly Resource[];
  readonly authorities: readonly Resource[];
  readonly additionals: readonly Resource[];
}

export function entryOf(name: string, type: number, hasTopBit: boolean): Entry {
  return { name, key: canonicalName(name), type, hasTopBit };
}

export function resourceOf({ name, key, type, hasTopBit }: Entry, ttl: number, data: Uint8Array): Resource {
  return { name, key, type, hasTopBit, ttl, data };
}

/** By type, and then by data, as section 8.2 orders them. */
export function compareResources(a: Resource, b: Resource): number {
  if (a.type !== b.type) return a.type - b.type;
  for (let index = 0; index < a.data.length && index < b.data.length; index++) {
    if (a.data[index] !== b.data[index]) return a.data[index] - b.data[index];
  }
  return a.data.length - b.data.length;
}

export function isSameResource(a: Resource, b: Resource): boolean {
  return a.key === b.key && compareResources(a, b) === 0;
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

/** The name in a PTR's or an SRV's data. */
export function targetOf({ type, data }: Resource): string {
  return new Reader(data.subarray(type === RecordType.SRV ? SRV_NUMBERS_BYTES : 0)).name();
}

function readData(reader: Reader, type: number): Uint8Array {
  if (type === RecordType.A || type === RecordType.AAAA)
    return reader.bytes(type === RecordType.A ? 4 : 16).slice();
  if (type !== RecordType.PTR && type !== RecordType.SRV) return reader.rest().slice();
  const numbers = reader.bytes(type === RecordType.SRV ? SRV_NUMBERS_BYTES : 0);
  return joinBytes(numbers, nameBytes(reader.name()));
}

function isOfInternet(entry: Question): boolean {
  const recordClass = entry.class & ~MDNS_CLASS_BIT;
  return recordClass === RecordClass.IN || recordClass === RecordClass.ANY;
}

const readEntry = (entry: Question): Entry => entryOf(entry.name, entry.type, entry.class >= MDNS_CLASS_BIT);

function readResources(records: readonly DnsRecord[]): Resource[] {
  const known = records.filter((record) => (record.class & ~MDNS_CLASS_BIT) === RecordClass.IN);
  return known.map((record) => resourceOf(readEntry(record), record.ttl, record.data as Uint8Array));
}

/** Leaves out what is malformed. Gives undefined for a message that section 18 says to ignore. */
export function decodePacket(bytes: Uint8Array): (Packet & { readonly isTruncated: boolean }) | undefined {
  if (bytes.length < HEADER_BYTES || bytes.length > 9000) return undefined;
  const message = readLeniently(new Reader(bytes), readData);
  if (message.opcode !== 0 || message.rcode !== 0) return undefined;
  return {
    id: message.id,
    isResponse: message.flags.qr,
    isTruncated: message.flags.tc,
    questions: message.questions.filter(isOfInternet).map(readEntry),
    answers: readResources(message.answers),
    authorities: readResources(message.authorities),
    additionals: readResources(message.additionals),
  };
}

function writeEntry(writer: Writer, { name, type, hasTopBit }: Entry): void {
  writer.name(name, true);
  writer.uint16("type", type);
  writer.uint16("class", RecordClass.IN | (hasTopBit ? MDNS_CLASS_BIT : 0));
}

/** Gives one message, with as many of the entries as fit it, in order, and the count of its questions and answers. */
export function encodePacket(packet: Packet): { bytes: Uint8Array; questions: number; answers: number } {
  const writer = new Writer(new Uint8Array(256));
  writer.uint16("id", packet.id);
  writer.uint16("the flags", packet.isResponse ? Flag.qr | Flag.aa : 0);
  writer.reserve(HEADER_BYTES - COUNTS_AT);
  let end = writer.length;
  const counts = [packet.questions, packet.answers, packet.authorities, packet.additionals].map(
    (section, index) => {
      let count = 0;
      for (const entry of section) {
        if (writer.length > MOST_BYTES) break;
        writeEntry(writer, entry);
        if (index > 0) writeData(writer, entry as Resource);
        if (writer.length > MOST_BYTES) break;
        end = writer.length;
        count++;
      }
      writer.setUint16(COUNTS_AT + 2 * index, count);
      return count;
    },
  );
  return { bytes: writer.buffer.slice(0, end), questions: counts[0], answers: counts[1] };
}

function writeData(writer: Writer, { ttl, data }: Resource): void {
  writer.uint32("ttl", ttl);
  writer.uint16("the length", data.length);
  writer.bytes("the data", data);
}
