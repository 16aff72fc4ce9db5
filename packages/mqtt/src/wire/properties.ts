// Section 2.2.2 of MQTT 5.
import { checkInteger, malformed } from "../error.js";
import type { MessageProperties } from "../message.js";
import { Reader } from "./reader.js";
import { Writer } from "./writer.js";

export const Property = {
  payloadFormat: 1,
  messageExpiry: 2,
  contentType: 3,
  responseTopic: 8,
  correlationData: 9,
  subscriptionId: 11,
  sessionExpiry: 17,
  serverKeepAlive: 19,
  willDelay: 24,
  receiveMaximum: 33,
  maximumQos: 36,
  retainAvailable: 37,
  user: 38,
  maximumPacketSize: 39,
} as const;

/** All that a broker may send, by the form of their values. */
const BYTES = [1, 36, 37, 40, 41, 42];
const UINT16S = [19, 33, 34, 35];
const UINT32S = [2, 17, 39];
const TEXTS = [3, 8, 18, 21, 26, 28, 31];
const BINARIES = [9, 22];

type Value = number | string | Uint8Array | readonly [string, string];

function readValue(reader: Reader, id: number): Value {
  if (BYTES.includes(id)) return reader.byte();
  if (UINT16S.includes(id)) return reader.uint16();
  if (UINT32S.includes(id)) return reader.uint32();
  if (TEXTS.includes(id)) return reader.text();
  if (BINARIES.includes(id)) return reader.binary();
  if (id === Property.subscriptionId) return reader.variable();
  if (id === Property.user) return [reader.text(), reader.text()];
  throw malformed(`a property with the unknown identifier ${id}`);
}

/** Reads a packet's properties, after their length. */
export function readProperties(packet: Reader, onProperty: (id: number, value: Value) => void): void {
  const reader = new Reader(packet.raw(packet.variable()));
  while (reader.remaining > 0) {
    const id = reader.variable();
    onProperty(id, readValue(reader, id));
  }
}

export function readMessageProperties(packet: Reader): MessageProperties {
  const found: { -readonly [Key in keyof MessageProperties]: MessageProperties[Key] } = {};
  const pairs: (readonly [string, string])[] = [];
  readProperties(packet, (id, value) => {
    if (typeof value === "number") {
      if (id === Property.payloadFormat) found.isText = value === 1;
      if (id === Property.messageExpiry) found.expirySeconds = value;
    } else if (typeof value === "string") {
      if (id === Property.contentType) found.contentType = value;
      if (id === Property.responseTopic) found.responseTopic = value;
    } else if (value instanceof Uint8Array) {
      if (id === Property.correlationData) found.correlationData = value;
    } else {
      pairs.push(value);
    }
  });
  if (pairs.length > 0) found.userProperties = pairs;
  return found;
}

export function writeUint32(writer: Writer, id: number, name: string, value: number | undefined): void {
  if (value === undefined) return;
  writer.byte(id);
  writer.uint32(checkInteger(name, value, 0, 0xffff_ffff));
}

function writeText(writer: Writer, id: number, text: string | undefined): void {
  if (text === undefined) return;
  writer.byte(id);
  writer.text("a property", text);
}

export function messageProperties(properties: MessageProperties): Writer {
  const {
    isText,
    expirySeconds,
    contentType,
    responseTopic,
    correlationData,
    userProperties = [],
  } = properties;
  const writer = new Writer();
  if (isText) writer.uint16((Property.payloadFormat << 8) | 1);
  writeUint32(writer, Property.messageExpiry, "expirySeconds", expirySeconds);
  writeText(writer, Property.contentType, contentType);
  writeText(writer, Property.responseTopic, responseTopic);
  if (correlationData !== undefined) {
    writer.byte(Property.correlationData);
    writer.binary("correlationData", correlationData);
  }
  for (const pair of userProperties) {
    writeText(writer, Property.user, pair[0] ?? "");
    writer.text("a property", pair[1]);
  }
  return writer;
}
