// The packets that a broker sends: section 3 of both versions.
import { malformed } from "../error.js";
import type { Message, Qos } from "../message.js";
import { CONNECT_REASONS, Reason } from "../reasons.js";
import { Type } from "./packet-types.js";
import { Property, readMessageProperties, readProperties } from "./properties.js";
import { Reader } from "./reader.js";
import type { Frame } from "./splitter.js";

/** What a CONNACK says. */
export interface Terms {
  reasonCode: number;
  hasSession: boolean;
  keepAliveSeconds: number | undefined;
  receiveMaximum: number;
  maximumQos: number;
  retainsMessages: boolean;
  maximumPacketBytes: number;
}

export function decodeConnack({ body }: Frame, isVersion5: boolean): Terms {
  const reader = new Reader(body);
  const hasSession = (reader.byte() & 1) === 1;
  const code = reader.byte();
  const terms: Terms = {
    // A broker of 3.1.1 refuses a client of 5 in its own form.
    reasonCode: code < Reason.firstFailure ? (CONNECT_REASONS[code] ?? Reason.firstFailure) : code,
    hasSession,
    keepAliveSeconds: undefined,
    receiveMaximum: 0xffff,
    maximumQos: 2,
    retainsMessages: true,
    maximumPacketBytes: 0xffff_ffff,
  };
  if (!isVersion5 || code !== 0) return terms;
  readProperties(reader, (id, value) => {
    if (typeof value !== "number") return;
    if (id === Property.serverKeepAlive) terms.keepAliveSeconds = value;
    if (id === Property.receiveMaximum) terms.receiveMaximum = value;
    if (id === Property.maximumQos) terms.maximumQos = value;
    if (id === Property.retainAvailable) terms.retainsMessages = value !== 0;
    if (id === Property.maximumPacketSize) terms.maximumPacketBytes = value;
  });
  if (terms.receiveMaximum === 0) throw malformed("a receive maximum of 0");
  return terms;
}

export interface Publish {
  /** It is 0 for QoS 0. */
  readonly id: number;
  readonly message: Message;
}

export function decodePublish({ flags, body }: Frame, isVersion5: boolean): Publish {
  const reader = new Reader(body);
  const qos = (flags >> 1) & 3;
  const topic = reader.text();
  const id = qos === 0 ? 0 : reader.uint16();
  if (qos === 3 || topic === "" || (qos > 0 && id === 0))
    throw malformed("a PUBLISH with a wrong QoS, topic or ID");
  const properties = isVersion5 ? readMessageProperties(reader) : {};
  const payload = reader.raw(reader.remaining);
  return { id, message: { topic, payload, qos: qos as Qos, retain: (flags & 1) === 1, properties } };
}

export interface Acknowledgement {
  readonly id: number;
  /** In a SUBACK, the QoS that was granted, unless it is a failure's. */
  readonly reasonCode: number;
}

/** Any packet that starts with an ID. Each of our subscriptions has a packet of its own. */
export function decodeAcknowledgement({ type, body }: Frame, isVersion5: boolean): Acknowledgement {
  const reader = new Reader(body);
  const id = reader.uint16();
  if (isVersion5 && (type === Type.suback || type === Type.unsuback)) reader.raw(reader.variable());
  const hasReason = type === Type.suback || (isVersion5 && reader.remaining > 0);
  return { id, reasonCode: hasReason ? reader.byte() : 0 };
}
