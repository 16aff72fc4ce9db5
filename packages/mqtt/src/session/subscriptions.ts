import type { MqttError } from "../error.js";
import type { Message, Qos } from "../message.js";
import { Reason, refusal } from "../reasons.js";
import { matchesTopic } from "../topic.js";
import type { Acknowledgement } from "../wire/decode.js";
import { encodeSubscribe } from "../wire/encode.js";
import type { PacketIds } from "./packet-ids.js";

export type MessageHandler = (message: Message) => void;

/** A subscription, or with no QoS the request to end one. */
export class Subscription {
  readonly filter: string;
  readonly qos: Qos | undefined;
  readonly handler: MessageHandler | undefined;
  /** That of its request on this connection, or 0. */
  id = 0;
  /** Undefined until the broker's session has it. */
  grantedQos: Qos | undefined = undefined;
  isReplaced = false;
  error: MqttError | undefined = undefined;
  isAwaited = true;

  constructor(filter: string, qos: Qos | undefined, handler: MessageHandler | undefined) {
    this.filter = filter;
    this.qos = qos;
    this.handler = handler;
  }
}

/** What the app wants to hear, which each new session is asked for again. */
export class Subscriptions {
  readonly #ids: PacketIds;
  readonly #isVersion5: boolean;
  #all: Subscription[] = [];

  constructor(ids: PacketIds, isVersion5: boolean) {
    this.#ids = ids;
    this.#isVersion5 = isVersion5;
  }

  /** It replaces any other for that filter. */
  set(subscription: Subscription): void {
    // A filter that cannot be sent is refused now.
    encodeSubscribe(1, subscription.filter, subscription.qos, this.#isVersion5);
    const other = this.#all.find(({ filter }) => filter === subscription.filter);
    if (other !== undefined) {
      other.isReplaced = true;
      this.#remove(other);
    }
    this.#all.push(subscription);
  }

  handlersFor(topic: string): MessageHandler[] {
    const handlers: MessageHandler[] = [];
    for (const { filter, handler } of this.#all)
      if (handler && matchesTopic(filter, topic)) handlers.push(handler);
    return handlers;
  }

  restart(hasSession: boolean): void {
    for (const subscription of this.#all) {
      this.#endRequest(subscription);
      if (!hasSession) subscription.grantedQos = undefined;
    }
  }

  nextRequest(): Uint8Array | undefined {
    const due = this.#all.find(({ id, grantedQos }) => id === 0 && grantedQos === undefined);
    if (due === undefined) return undefined;
    due.id = this.#ids.take();
    return encodeSubscribe(due.id, due.filter, due.qos, this.#isVersion5);
  }

  /** Gives the one that a SUBACK or UNSUBACK answers. */
  acknowledge({ id, reasonCode }: Acknowledgement): Subscription | undefined {
    const subscription = this.#all.find((one) => one.id === id && id !== 0);
    if (subscription === undefined) return undefined;
    this.#endRequest(subscription);
    if (reasonCode >= Reason.firstFailure)
      subscription.error = refusal(`"${subscription.filter}"`, reasonCode);
    else subscription.grantedQos = Math.min(reasonCode, 2) as Qos;
    if (subscription.error !== undefined || subscription.qos === undefined) this.#remove(subscription);
    return subscription;
  }

  #endRequest(subscription: Subscription): void {
    this.#ids.release(subscription.id);
    subscription.id = 0;
  }

  #remove(subscription: Subscription): void {
    this.#endRequest(subscription);
    this.#all = this.#all.filter((other) => other !== subscription);
  }
}
