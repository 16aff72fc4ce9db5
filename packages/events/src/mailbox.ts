import { checkCount } from "./arguments.js";
import { EventsError } from "./error.js";
import { Link } from "./ring.js";
import { type ClockOptions, WaitList, type WaitOptions } from "./wait-list.js";

/** A bounded queue of messages, between any number of senders and receivers. Each message is received once. */
export class Mailbox<Message> {
  readonly capacity: number;
  readonly #messages = new Link<Message>();
  readonly #senders: WaitList;
  readonly #receivers: WaitList;
  #size = 0;
  #closed = false;

  constructor(capacity: number, options?: ClockOptions) {
    this.capacity = checkCount("capacity", capacity, 1);
    this.#senders = new WaitList("the mailbox", options);
    this.#receivers = new WaitList("the mailbox", options);
  }

  get size(): number {
    return this.#size;
  }

  /** Returns false if the mailbox is full. */
  trySend(message: Message): boolean {
    if (this.#closed) throw this.#senders.closedError();
    if (this.#size === this.capacity) return false;
    new Link(message).join(this.#messages);
    this.#size++;
    this.#receivers.retryOldest();
    return true;
  }

  /** Waits for room. If it rejects, the message was not sent. */
  send(message: Message, options?: WaitOptions): Promise<void> {
    return this.#senders.until(() => this.trySend(message), options);
  }

  /** Returns `undefined` if the mailbox is empty. */
  tryReceive(): Message | undefined {
    if (this.#size === 0) return undefined;
    const oldest = this.#messages.next;
    oldest.leave();
    this.#size--;
    this.#senders.retryOldest();
    return oldest.item;
  }

  async receive(options?: WaitOptions): Promise<Message> {
    let message: Message | undefined;
    await this.#receivers.until(() => {
      if (this.#size === 0 && this.#closed) throw this.#receivers.closedError();
      if (this.#size === 0) return false;
      message = this.tryReceive();
      return true;
    }, options);
    return message as Message;
  }

  /** Ends when the mailbox is closed and empty. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Message, void> {
    for (;;) {
      let message: Message;
      try {
        message = await this.receive();
      } catch (error) {
        if (error instanceof EventsError && error.code === "CLOSED") return;
        throw error;
      }
      yield message;
    }
  }

  /** Rejects those who wait, and refuses more messages. Those inside can still be received. */
  close(): void {
    this.#closed = true;
    this.#senders.close();
    this.#receivers.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
