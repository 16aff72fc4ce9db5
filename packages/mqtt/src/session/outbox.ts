import { MqttError } from "../error.js";
import type { Message, Qos } from "../message.js";
import type { Settings } from "../options.js";
import { Reason, refusal } from "../reasons.js";
import type { Acknowledgement, Terms } from "../wire/decode.js";
import { encodeAcknowledgement, encodePublish } from "../wire/encode.js";
import { DUPLICATE, Type } from "../wire/packet-types.js";
import type { PacketIds } from "./packet-ids.js";
import type { SessionStore } from "./session-store.js";

export class Outgoing {
  readonly order: number;
  readonly id: number;
  readonly qos: Qos;
  readonly retain: boolean;
  /** Its PUBLISH, or its PUBREL once the broker has taken it over. */
  packet: Uint8Array;
  /** On this connection. */
  isSent = false;
  isDone = false;
  error: MqttError | undefined = undefined;
  /** Whether a caller of `publish` waits to hear of it. */
  isAwaited = false;

  constructor(order: number, id: number, message: Message | undefined, packet: Uint8Array) {
    this.order = order;
    this.id = id;
    this.qos = message?.qos ?? 2;
    this.retain = message?.retain ?? false;
    this.packet = packet;
  }

  get isReleased(): boolean {
    return this.packet[0] >> 4 === Type.pubrel;
  }
}

function breachOf({ qos, retain, packet }: Outgoing, terms: Terms): number | undefined {
  if (packet.length > terms.maximumPacketBytes) return Reason.tooLarge;
  if (qos > terms.maximumQos) return Reason.noSuchQos;
  return retain && !terms.retainsMessages ? Reason.noRetain : undefined;
}

/** The messages that the broker has not acknowledged, in order. */
export class Outbox {
  readonly #settings: Settings;
  readonly #ids: PacketIds;
  readonly #store: SessionStore | undefined;
  readonly #onDone: (outgoing: Outgoing) => void;
  readonly #queue: Outgoing[] = [];
  #bytes = 0;

  constructor(
    settings: Settings,
    ids: PacketIds,
    store: SessionStore | undefined,
    onDone: (outgoing: Outgoing) => void,
  ) {
    this.#settings = settings;
    this.#ids = ids;
    this.#store = store;
    this.#onDone = onDone;
    for (const { order, id, message } of store?.loadMessages() ?? []) {
      const packet = message
        ? encodePublish(message, id, settings.isVersion5)
        : encodeAcknowledgement(Type.pubrel, id);
      if (message) packet[0] |= DUPLICATE;
      this.#append(new Outgoing(order, ids.claim(id), message, packet));
    }
  }

  get length(): number {
    return this.#queue.length;
  }

  /** Gives undefined if there is no room. A message is in the store before it is in the queue. */
  add(message: Message): Outgoing | undefined {
    const { queueMessages, queueBytes, isVersion5 } = this.#settings;
    const id = message.qos === 0 ? 0 : this.#ids.take();
    let outgoing: Outgoing | undefined;
    try {
      const packet = encodePublish(message, id, isVersion5);
      if (packet.length > queueBytes)
        throw new MqttError(
          "TOO_LARGE",
          `a message of ${packet.length} bytes is over queueBytes, ${queueBytes}`,
        );
      if (this.#queue.length >= queueMessages || this.#bytes + packet.length > queueBytes) return undefined;
      const order = ((this.#queue.at(-1)?.order ?? 0) + 1) >>> 0;
      if (id !== 0) this.#store?.saveMessage({ order, id, message });
      outgoing = this.#append(new Outgoing(order, id, message, packet));
      return outgoing;
    } finally {
      if (outgoing === undefined) this.#ids.release(id);
    }
  }

  /** For a new connection. A broker may hold a message of QoS 2 back until its release, and so lose it with the session. */
  restart(hasSession: boolean): void {
    for (const outgoing of this.#queue.slice()) {
      if (outgoing.isSent && outgoing.qos > 0 && !outgoing.isReleased) outgoing.packet[0] |= DUPLICATE;
      if ((outgoing.isSent && outgoing.qos === 0) || (outgoing.isReleased && !hasSession))
        this.#finish(
          outgoing,
          new MqttError("CONNECTION_LOST", `a message of QoS ${outgoing.qos} may have been lost`),
        );
      outgoing.isSent = false;
    }
  }

  /** The one to send now. One that the broker has said it would hang up on is refused in its place. */
  next(terms: Terms): Outgoing | undefined {
    const window = Math.min(this.#settings.inFlight, terms.receiveMaximum);
    // All before one that is unsent are in flight.
    for (let index = 0; index < this.#queue.length; ) {
      const outgoing = this.#queue[index];
      if (outgoing.isSent) {
        index++;
        continue;
      }
      if (index >= window && outgoing.qos > 0 && !outgoing.isReleased) break;
      const breach = outgoing.isReleased ? undefined : breachOf(outgoing, terms);
      outgoing.isSent = breach === undefined;
      if (breach === undefined) return outgoing;
      this.#finish(outgoing, refusal("a message", breach));
    }
    return undefined;
  }

  noteWritten(outgoing: Outgoing): void {
    if (outgoing.qos === 0) this.#finish(outgoing, undefined);
  }

  /** For a PUBACK, PUBREC or PUBCOMP. One that answers nothing of ours is ignored. */
  acknowledge(type: number, { id, reasonCode }: Acknowledgement): void {
    const outgoing = this.#queue.find((one) => one.id === id && one.qos > 0);
    if (outgoing === undefined) return;
    const awaited = outgoing.qos === 1 ? Type.puback : outgoing.isReleased ? Type.pubcomp : Type.pubrec;
    if (type !== awaited) return;
    // A PUBCOMP fails only for a release that the broker had completed already.
    if (type !== Type.pubcomp && reasonCode >= Reason.firstFailure)
      this.#finish(outgoing, refusal("a message", reasonCode));
    else if (type === Type.pubrec) this.#release(outgoing);
    else this.#finish(outgoing, undefined);
  }

  #append(outgoing: Outgoing): Outgoing {
    this.#queue.push(outgoing);
    this.#bytes += outgoing.packet.length;
    return outgoing;
  }

  /** The store hears first. After the PUBREL, the broker would take the same PUBLISH for a new message. */
  #release(outgoing: Outgoing): void {
    const { order, id } = outgoing;
    this.#store?.saveMessage({ order, id, message: undefined });
    const packet = encodeAcknowledgement(Type.pubrel, id);
    this.#bytes += packet.length - outgoing.packet.length;
    outgoing.packet = packet;
    outgoing.isSent = false;
  }

  #finish(outgoing: Outgoing, error: MqttError | undefined): void {
    if (outgoing.isDone) return;
    if (outgoing.id !== 0) this.#store?.removeMessage(outgoing.id);
    this.#ids.release(outgoing.id);
    this.#queue.splice(this.#queue.indexOf(outgoing), 1);
    this.#bytes -= outgoing.packet.length;
    outgoing.isDone = true;
    outgoing.error = error;
    this.#onDone(outgoing);
  }
}
