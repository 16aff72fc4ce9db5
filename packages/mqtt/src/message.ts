import { checkInteger, invalid } from "./error.js";
import { checkTopic } from "./topic.js";

/** At most once, at least once, and exactly once. */
export type Qos = 0 | 1 | 2;

/** MQTT 3.1.1 has none, and leaves them out. */
export interface MessageProperties {
  readonly contentType?: string;
  readonly responseTopic?: string;
  readonly correlationData?: Uint8Array;
  /** It counts from when the broker gets the message. */
  readonly expirySeconds?: number;
  /** Says that the payload is UTF-8. */
  readonly isText?: boolean;
  readonly userProperties?: readonly (readonly [name: string, value: string])[];
}

export interface Message {
  readonly topic: string;
  readonly payload: Uint8Array;
  readonly qos: Qos;
  /** In a message that has come: that the broker had kept it from before the subscription. */
  readonly retain: boolean;
  readonly properties: MessageProperties;
}

export interface MessageOptions {
  /** Defaults to 0. */
  readonly qos?: Qos;
  /** The broker keeps it for later subscribers. An empty payload removes the one that it has. */
  readonly retain?: boolean;
  readonly properties?: MessageProperties;
}

export function checkQos(qos: Qos | undefined): Qos {
  return checkInteger("qos", qos ?? 0, 0, 2) as Qos;
}

export function bytesOf(what: string, data: Uint8Array | string): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (data instanceof Uint8Array) return data;
  throw invalid(`${what} must be a string or a Uint8Array`);
}

export function messageOf(topic: string, payload: Uint8Array | string, options: MessageOptions): Message {
  const { qos, retain, properties = {} } = options;
  if (properties.responseTopic !== undefined) checkTopic(properties.responseTopic);
  return {
    topic: checkTopic(topic),
    payload: bytesOf("a payload", payload),
    qos: checkQos(qos),
    retain: retain === true,
    properties,
  };
}
