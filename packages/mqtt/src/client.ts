import type { WaitOptions } from "@solder-os/hal";
import { Connection } from "./connection.js";
import { invalid, MqttError } from "./error.js";
import { checkQos, type Message, type MessageOptions, messageOf, type Qos } from "./message.js";
import { type MqttOptions, type Settings, settingsOf } from "./options.js";
import type { Outgoing } from "./session/outbox.js";
import { Session } from "./session/session.js";
import { SessionStore } from "./session/session-store.js";
import { type MessageHandler, Subscription } from "./session/subscriptions.js";
import { checkFilter } from "./topic.js";
import { Waits } from "./waits.js";

/** While a lost connection is being brought back, it is "connecting". */
export type MqttState = "disconnected" | "connecting" | "connected";

export interface PublishOptions extends MessageOptions, WaitOptions {}

export interface SubscribeOptions extends WaitOptions {
  /** The highest that messages come with. Defaults to 0. */
  readonly qos?: Qos;
}

/** From `start` or `connect` to `disconnect`, it keeps a connection to a broker, and brings a lost one back. */
export class MqttClient {
  /** Gets the messages that match no subscription of this program's, such as those of an earlier one's session. */
  onMessage: MessageHandler | undefined = undefined;
  /** Hears why each connection or attempt failed, and of a message that was refused or dropped with no call waiting for it. */
  onError: ((error: unknown) => void) | undefined = undefined;
  onChange: ((state: MqttState) => void) | undefined = undefined;
  readonly #open: MqttOptions["open"];
  readonly #settings: Settings;
  readonly #waits: Waits;
  readonly #session: Session;
  /** The messages that wait for room in the queue. None may overtake another. */
  readonly #line: Message[] = [];
  #state: MqttState = "disconnected";
  #lastError: unknown = undefined;
  #connection: Connection | undefined = undefined;
  /** Undefined unless it is started. */
  #run: AbortController | undefined = undefined;
  /** How often it has stopped. A call that waits ends when that changes. */
  #stops = 0;

  /** It loads what the store has queued. */
  constructor(options: MqttOptions) {
    const { store, storePrefix = "mqtt." } = options;
    this.#open = options.open;
    this.#settings = settingsOf(options);
    this.#waits = new Waits(this.#settings.clock);
    this.#session = new Session(this.#settings, store && new SessionStore(store, storePrefix), {
      onMessage: (message) => this.#deliver(message),
      onError: (error) => queueMicrotask(() => this.onError?.(error)),
    });
  }

  get state(): MqttState {
    return this.#state;
  }

  /** Why the last connection or attempt failed, until one succeeds. */
  get lastError(): unknown {
    return this.#lastError;
  }

  /** How many messages are in the queue, with those that wait for an acknowledgement. */
  get queued(): number {
    return this.#session.outbox.length;
  }

  /** Starts to connect, and returns. It never gives up. */
  start(): void {
    if (this.#run !== undefined) return;
    this.#run = new AbortController();
    this.#lastError = undefined;
    void this.#stayConnected(this.#run.signal);
  }

  /** Resolves once it is connected. If this call started it, a first attempt that fails rejects, and stops it again. */
  async connect(options?: WaitOptions): Promise<void> {
    const isOurs = this.#run === undefined;
    const stops = this.#stops;
    this.start();
    try {
      await this.#until("connecting", options, () => {
        if (isOurs && this.#lastError !== undefined) throw this.#lastError;
        return this.#state === "connected";
      });
    } catch (error) {
      if (isOurs && stops === this.#stops) this.close();
      throw error;
    }
  }

  /**
   * Waits for room in the queue, and then until the broker has acknowledged the message, or for QoS 0 until it is written.
   * One timeout covers both. A message that is in the queue stays there if this call times out, or the client stops.
   */
  async publish(topic: string, payload: Uint8Array | string, options: PublishOptions = {}): Promise<void> {
    const message = messageOf(topic, payload, options);
    const line = this.#line;
    let outgoing: Outgoing | undefined;
    line.push(message);
    try {
      await this.#until(`publishing to "${topic}"`, options, () => {
        if (line[0] === message) {
          outgoing = this.#enqueue(message, true);
          if (outgoing !== undefined) line.shift();
        }
        if (outgoing?.error !== undefined) throw outgoing.error;
        return outgoing?.isDone === true;
      });
    } finally {
      if (outgoing === undefined) {
        line.splice(line.indexOf(message), 1);
        this.#waits.wake();
      } else {
        outgoing.isAwaited = false;
      }
    }
  }

  /** Queues the message, or gives false if there is no room. With a store and a QoS above 0, it is there on return. */
  tryPublish(topic: string, payload: Uint8Array | string, options: MessageOptions = {}): boolean {
    const message = messageOf(topic, payload, options);
    return this.#line.length === 0 && this.#enqueue(message, false) !== undefined;
  }

  /**
   * Resolves with the QoS that the broker grants. The handler gets messages from now on, so call this before `connect`
   * to get what a lasting session has kept. It replaces any other for that filter, and stays if this call times out.
   */
  subscribe(filter: string, handler: MessageHandler, options: SubscribeOptions = {}): Promise<Qos> {
    return this.#request(filter, handler, true, options);
  }

  async unsubscribe(filter: string, options: WaitOptions = {}): Promise<void> {
    await this.#request(filter, undefined, false, options);
  }

  /** Waits until the queue is empty. */
  flush(options?: WaitOptions): Promise<void> {
    return this.#until("emptying the queue", options, () => this.queued === 0);
  }

  /** Says goodbye, so that the broker drops the will, and stops. What is queued waits for the next `start`. */
  async disconnect({ timeout = this.#settings.responseTimeoutMs, signal }: WaitOptions = {}): Promise<void> {
    const connection = this.#state === "connected" ? this.#connection : undefined;
    const stops = this.#stops;
    try {
      connection?.leave();
      if (connection !== undefined)
        await this.#waits.until("disconnecting", () => connection.hasEnded, { timeout, signal });
    } finally {
      if (stops === this.#stops) this.close();
    }
  }

  /** Stops at once, so the broker publishes the will. The calls that wait reject with CLOSED. */
  close(): void {
    this.#stops++;
    this.#run?.abort();
    this.#run = undefined;
    this.#connection?.end(undefined);
    this.#connection = undefined;
    this.#setState("disconnected");
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #until(what: string, options: WaitOptions | undefined, isOver: () => boolean): Promise<void> {
    const stops = this.#stops;
    const check = (): boolean => {
      if (stops !== this.#stops) throw new MqttError("CLOSED", `the client stopped while ${what}`);
      return isOver();
    };
    return this.#waits.until(what, check, options);
  }

  #enqueue(message: Message, isAwaited: boolean): Outgoing | undefined {
    const outgoing = this.#session.outbox.add(message);
    if (outgoing === undefined) return undefined;
    outgoing.isAwaited = isAwaited;
    this.#sendSoon();
    return outgoing;
  }

  /** Not at once, since the caller may be a wait that the connection is waking. */
  #sendSoon(): void {
    queueMicrotask(() => this.#connection?.sendWhatIsDue());
  }

  async #request(
    filter: string,
    handler: MessageHandler | undefined,
    isWanted: boolean,
    options: SubscribeOptions,
  ): Promise<Qos> {
    if (isWanted && typeof handler !== "function")
      throw invalid("a subscription needs a function for its messages");
    const subscription = new Subscription(
      checkFilter(filter),
      isWanted ? checkQos(options.qos) : undefined,
      handler,
    );
    options.signal?.throwIfAborted();
    this.#session.subscriptions.set(subscription);
    this.#sendSoon();
    this.#waits.wake();
    try {
      await this.#until(`changing the subscription to "${filter}"`, options, () => {
        if (subscription.error !== undefined) throw subscription.error;
        if (subscription.isReplaced)
          throw new MqttError("CLOSED", `a later call for "${filter}" replaced this one`);
        return subscription.grantedQos !== undefined;
      });
      return subscription.grantedQos ?? 0;
    } finally {
      subscription.isAwaited = false;
    }
  }

  /** What a handler throws is uncaught, as in any event's. It does not end the connection. */
  #deliver(message: Message): void {
    const handlers = this.#session.subscriptions.handlersFor(message.topic);
    if (handlers.length === 0 && this.onMessage !== undefined) handlers.push(this.onMessage);
    for (const handler of handlers) {
      try {
        handler(message);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }

  #setState(state: MqttState): void {
    if (state !== this.#state) queueMicrotask(() => this.onChange?.(state));
    this.#state = state;
    this.#waits.wake();
  }

  /** Exponential backoff, with 25% jitter. A connection on which the broker said nothing counts as a failure. */
  async #stayConnected(signal: AbortSignal): Promise<void> {
    const { firstRetryMs, longestRetryMs } = this.#settings;
    this.#setState("connecting");
    for (let retryMs = 0; ; ) {
      this.#connection = undefined;
      const error = await this.#connectOnce(signal).catch((failure) => failure);
      if (signal.aborted || error === undefined) return;
      const hasWorked = (this.#connection as Connection | undefined)?.hasWorked;
      retryMs = Math.min(hasWorked ? firstRetryMs : Math.max(2 * retryMs, firstRetryMs), longestRetryMs);
      this.#lastError = error;
      queueMicrotask(() => this.onError?.(error));
      this.#setState("connecting");
      const timeout = retryMs * (1 - Math.random() / 4);
      await this.#waits.until("", () => false, { timeout, signal }).catch(() => {});
      if (signal.aborted) return;
    }
  }

  /** Gives why the connection ended. */
  async #connectOnce(signal: AbortSignal): Promise<unknown> {
    const stream = await this.#open({ signal, timeout: this.#settings.responseTimeoutMs });
    if (signal.aborted) return stream.close?.();
    const connection = new Connection(stream, this.#settings, this.#session, this.#waits);
    this.#connection = connection;
    await this.#waits.until("", () => connection.terms !== undefined || connection.hasEnded);
    if (!connection.hasEnded) {
      this.#lastError = undefined;
      this.#setState("connected");
    }
    await this.#waits.until("", () => connection.hasEnded);
    return connection.error;
  }
}
