import { MqttError, malformed } from "../error.js";
import type { Message } from "../message.js";
import type { Settings } from "../options.js";
import { decodeAcknowledgement, decodePublish } from "../wire/decode.js";
import { encodeAcknowledgement } from "../wire/encode.js";
import { DUPLICATE, Type } from "../wire/packet-types.js";
import type { Frame } from "../wire/splitter.js";
import { Outbox } from "./outbox.js";
import { PacketIds } from "./packet-ids.js";
import type { SessionStore } from "./session-store.js";
import { Subscriptions } from "./subscriptions.js";

/** MQTT 3.1.1 cannot ask a broker to keep to a number, so this allows far more than brokers use. */
const MOST_UNRELEASED = 1024;

export interface SessionListener {
  onMessage(message: Message): void;
  /** For a failure that no call is waiting to hear of. */
  onError(error: MqttError): void;
}

/** What lasts from one connection to the next. It does no I/O but on the store. */
export class Session {
  readonly outbox: Outbox;
  readonly subscriptions: Subscriptions;
  readonly #isVersion5: boolean;
  readonly #store: SessionStore | undefined;
  readonly #listener: SessionListener;
  /** The IDs of the messages of QoS 2 that were delivered, and that the broker has not released. */
  #received: readonly number[];
  /** Those of them that the broker may have forgotten, and so may use for a new message. */
  #doubtful: readonly number[] = [];
  /** How many times CONNECT was sent since the broker last accepted. */
  #attempts = 0;

  constructor(settings: Settings, store: SessionStore | undefined, listener: SessionListener) {
    const ids = new PacketIds();
    this.#isVersion5 = settings.isVersion5;
    this.#store = store;
    this.#listener = listener;
    this.#received = store?.loadReceived() ?? [];
    this.subscriptions = new Subscriptions(ids, settings.isVersion5);
    this.outbox = new Outbox(settings, ids, store, ({ error, isAwaited }) => {
      if (error !== undefined && !isAwaited) listener.onError(error);
    });
  }

  noteAttempt(): void {
    this.#attempts++;
  }

  /** An attempt that got no answer may have made a new session, which the broker then reports as present. */
  restart(hasSession: boolean): void {
    const isSure = this.#attempts <= 1;
    this.#attempts = 0;
    if (!hasSession && this.#received.length > 0) this.#setReceived([]);
    if (!isSure) this.#doubtful = this.#received;
    this.subscriptions.restart(hasSession && isSure);
    this.outbox.restart(hasSession);
  }

  /** Takes a packet about a message or a subscription, and gives any reply. */
  receive(frame: Frame): Uint8Array | undefined {
    const { type } = frame;
    if (type === Type.publish) return this.#receiveMessage(frame);
    if (type === Type.puback || type === Type.pubrec || type === Type.pubcomp) {
      this.outbox.acknowledge(type, decodeAcknowledgement(frame, this.#isVersion5));
    } else if (type === Type.suback || type === Type.unsuback) {
      const answered = this.subscriptions.acknowledge(decodeAcknowledgement(frame, this.#isVersion5));
      if (answered?.error !== undefined && !answered.isAwaited) this.#listener.onError(answered.error);
    } else if (type === Type.pubrel) {
      const { id } = decodeAcknowledgement(frame, this.#isVersion5);
      if (this.#received.includes(id)) this.#forget(id);
      return encodeAcknowledgement(Type.pubcomp, id);
    } else {
      throw malformed(`a packet of type ${type}, which was not due`);
    }
    return undefined;
  }

  /** One that is too long is acknowledged too, or the broker would send it for ever. */
  #receiveMessage(frame: Frame): Uint8Array | undefined {
    const { id, message } = decodePublish(frame, this.#isVersion5);
    if (message.qos === 2 && (frame.flags & DUPLICATE) === 0 && this.#doubtful.includes(id)) this.#forget(id);
    const isNew = message.qos < 2 || !this.#received.includes(id);
    if (isNew && message.qos === 2 && this.#received.length >= MOST_UNRELEASED)
      throw malformed("too many messages of QoS 2, with no release");
    if (isNew && frame.length > frame.body.length)
      this.#listener.onError(
        new MqttError(
          "TOO_LARGE",
          `a message of ${frame.length} bytes was dropped: raise maximumPacketBytes`,
        ),
      );
    else if (isNew) this.#listener.onMessage(message);
    if (message.qos === 2) this.#setReceived(isNew ? [...this.#received, id] : this.#received);
    return message.qos === 0
      ? undefined
      : encodeAcknowledgement(message.qos === 1 ? Type.puback : Type.pubrec, id);
  }

  #forget(id: number): void {
    this.#setReceived(this.#received.filter((other) => other !== id));
  }

  #setReceived(ids: readonly number[]): void {
    this.#received = ids;
    this.#doubtful = this.#doubtful.filter((id) => ids.includes(id));
    this.#store?.saveReceived(ids);
  }
}
