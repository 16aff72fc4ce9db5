// What outlasts a reset. The package's README gives the format.
import type { KVStore } from "@solder-os/kvstore-port";
import { MqttError } from "../error.js";
import type { Message } from "../message.js";
import { decodePublish, type Publish } from "../wire/decode.js";
import { encodePublish } from "../wire/encode.js";
import { Splitter } from "../wire/splitter.js";

const FORMAT = 1;
const HEADER_BYTES = 8;
const MESSAGE = "out";
const RECEIVED = "in";

export interface StoredMessage {
  readonly order: number;
  readonly id: number;
  /** Undefined once the broker has taken it over, and only its release is left. */
  readonly message: Message | undefined;
}

export class SessionStore {
  readonly #store: KVStore;
  readonly #prefix: string;

  constructor(store: KVStore, prefix: string) {
    this.#store = store;
    this.#prefix = prefix;
  }

  /** In their order. */
  loadMessages(): StoredMessage[] {
    const messages: StoredMessage[] = [];
    for (const key of this.#store.keys(this.#prefix + MESSAGE)) messages.push(this.#loadMessage(key));
    return messages.sort((a, b) => a.order - b.order);
  }

  saveMessage({ order, id, message }: StoredMessage): void {
    const packet = message === undefined ? new Uint8Array(0) : encodePublish(message, id, true);
    const value = new Uint8Array(HEADER_BYTES + packet.length);
    const view = new DataView(value.buffer);
    value[0] = FORMAT;
    view.setUint16(2, id);
    view.setUint32(4, order);
    value.set(packet, HEADER_BYTES);
    this.#store.set(this.#keyOf(id), value);
  }

  removeMessage(id: number): void {
    this.#store.remove(this.#keyOf(id));
  }

  loadReceived(): number[] {
    const value = this.#store.get(this.#prefix + RECEIVED) ?? new Uint8Array(0);
    return Array.from(
      { length: value.length >> 1 },
      (_, index) => (value[2 * index] << 8) | value[2 * index + 1],
    );
  }

  saveReceived(ids: readonly number[]): void {
    const value = new Uint8Array(2 * ids.length).map((_, index) => ids[index >> 1] >> (index & 1 ? 0 : 8));
    this.#store.set(this.#prefix + RECEIVED, value);
  }

  #keyOf(id: number): string {
    return `${this.#prefix}${MESSAGE}${id}`;
  }

  #loadMessage(key: string): StoredMessage {
    const value = this.#store.get(key) ?? new Uint8Array(0);
    const view = new DataView(value.buffer, value.byteOffset, value.length);
    const id = value.length >= HEADER_BYTES && value[0] === FORMAT ? view.getUint16(2) : 0;
    const packets = decodeAll(value.subarray(HEADER_BYTES));
    const isWhole = value.length === HEADER_BYTES || (packets.length === 1 && packets[0].id === id);
    if (id === 0 || key !== this.#keyOf(id) || !isWhole)
      throw new MqttError(
        "MALFORMED",
        `the key ${key} holds no queued message: remove it, or choose another storePrefix`,
      );
    return { order: view.getUint32(4), id, message: packets[0]?.message };
  }
}

function decodeAll(bytes: Uint8Array): Publish[] {
  const packets: Publish[] = [];
  try {
    new Splitter(bytes.length).push(bytes, (frame) => packets.push(decodePublish(frame, true)));
    return packets;
  } catch {
    return [];
  }
}
