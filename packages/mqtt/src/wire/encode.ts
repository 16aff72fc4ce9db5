// The packets that a client sends: section 3 of both versions.
import type { Message, Qos } from "../message.js";
import { Type } from "./packet-types.js";
import { messageProperties, Property, writeUint32 } from "./properties.js";
import { Writer } from "./writer.js";

export interface Connect {
  readonly isVersion5: boolean;
  readonly clientId: string;
  readonly username: string | undefined;
  readonly password: Uint8Array | undefined;
  readonly will: Message | undefined;
  readonly willDelaySeconds: number | undefined;
  readonly keepAliveSeconds: number;
  readonly sessionExpirySeconds: number;
  readonly receiveMaximum: number;
  readonly maximumPacketBytes: number;
}

const ConnectFlag = {
  clean: 2,
  will: 4,
  willQosShift: 3,
  willRetain: 32,
  password: 64,
  username: 128,
} as const;
/** What PUBREL, SUBSCRIBE and UNSUBSCRIBE have for flags. */
const RESERVED_FLAGS = 2;

function connectFlags({ will, username, password }: Connect, isClean: boolean): number {
  let flags = isClean ? ConnectFlag.clean : 0;
  if (will !== undefined) flags |= ConnectFlag.will | (will.qos << ConnectFlag.willQosShift);
  if (will?.retain) flags |= ConnectFlag.willRetain;
  if (password !== undefined) flags |= ConnectFlag.password;
  return username === undefined ? flags : flags | ConnectFlag.username;
}

function connectProperties(connect: Connect): Writer {
  const writer = new Writer();
  writeUint32(writer, Property.sessionExpiry, "sessionExpirySeconds", connect.sessionExpirySeconds);
  writeUint32(writer, Property.maximumPacketSize, "maximumPacketBytes", connect.maximumPacketBytes);
  writer.byte(Property.receiveMaximum);
  writer.uint16(connect.receiveMaximum);
  return writer;
}

export function encodeConnect(connect: Connect, isClean: boolean): Uint8Array {
  const { isVersion5, will, username, password } = connect;
  const writer = new Writer();
  writer.text("", "MQTT");
  writer.byte(isVersion5 ? 5 : 4);
  writer.byte(connectFlags(connect, isClean));
  writer.uint16(connect.keepAliveSeconds);
  if (isVersion5) writer.counted(connectProperties(connect));
  writer.text("clientId", connect.clientId);
  if (will !== undefined) {
    const properties = messageProperties(will.properties);
    writeUint32(properties, Property.willDelay, "delaySeconds", connect.willDelaySeconds);
    if (isVersion5) writer.counted(properties);
    writer.text("a topic", will.topic);
    writer.binary("a will's payload", will.payload);
  }
  if (username !== undefined) writer.text("username", username);
  if (password !== undefined) writer.binary("password", password);
  return writer.toPacket(Type.connect);
}

export function encodePublish(message: Message, id: number, isVersion5: boolean): Uint8Array {
  const { topic, payload, qos, retain, properties } = message;
  const writer = new Writer();
  writer.text("a topic", topic);
  if (qos > 0) writer.uint16(id);
  if (isVersion5) writer.counted(messageProperties(properties));
  writer.raw(payload);
  return writer.toPacket(Type.publish, (qos << 1) | (retain ? 1 : 0));
}

/** PUBACK, PUBREC, PUBREL or PUBCOMP, for success. */
export function encodeAcknowledgement(type: number, id: number): Uint8Array {
  return Uint8Array.of((type << 4) | (type === Type.pubrel ? RESERVED_FLAGS : 0), 2, id >> 8, id);
}

/** With no QoS, it is UNSUBSCRIBE. */
export function encodeSubscribe(
  id: number,
  filter: string,
  qos: Qos | undefined,
  isVersion5: boolean,
): Uint8Array {
  const writer = new Writer();
  writer.uint16(id);
  if (isVersion5) writer.variable(0);
  writer.text("a filter", filter);
  if (qos !== undefined) writer.byte(qos);
  return writer.toPacket(qos === undefined ? Type.unsubscribe : Type.subscribe, RESERVED_FLAGS);
}

/** PINGREQ or DISCONNECT. */
export function encodeEmpty(type: number): Uint8Array {
  return Uint8Array.of(type << 4, 0);
}
