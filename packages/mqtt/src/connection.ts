import type { Alarm, ByteStream } from "@solder-os/hal";
import { MqttError, malformed } from "./error.js";
import type { Settings } from "./options.js";
import { refusal } from "./reasons.js";
import type { Session } from "./session/session.js";
import type { Waits } from "./waits.js";
import { decodeConnack, type Terms } from "./wire/decode.js";
import { encodeConnect, encodeEmpty } from "./wire/encode.js";
import { Type } from "./wire/packet-types.js";
import { type Frame, Splitter } from "./wire/splitter.js";

const READ_BYTES = 512;
/** With this many replies unsent, it stops reading. */
const MOST_REPLIES = 64;

/** One stream to the broker, from CONNECT until it ends. It wakes `waits` at every change. */
export class Connection {
  /** Undefined until the broker has accepted us. */
  terms: Terms | undefined = undefined;
  /** Whether the broker has sent anything after that. */
  hasWorked = false;
  hasEnded = false;
  /** Why it ended, unless that was by `leave`. */
  error: unknown = undefined;
  readonly #stream: ByteStream;
  readonly #settings: Settings;
  readonly #session: Session;
  readonly #waits: Waits;
  readonly #stopper = new AbortController();
  readonly #alarm: Alarm;
  /** The packets that go before any message. */
  readonly #replies: Uint8Array[];
  #sentUs: number;
  #heardUs: number;
  #awaitsAnswer = true;
  #isWriting = false;
  #isLeaving = false;

  constructor(stream: ByteStream, settings: Settings, session: Session, waits: Waits) {
    this.#stream = stream;
    this.#settings = settings;
    this.#session = session;
    this.#waits = waits;
    this.#sentUs = this.#heardUs = settings.clock.nowUs();
    this.#replies = [encodeConnect(settings, settings.isClean)];
    session.noteAttempt();
    this.#alarm = settings.clock.createAlarm(() => this.#checkLife());
    this.#alarm.set(this.#sentUs + settings.responseTimeoutMs * 1000);
    this.#read().catch((error) => this.end(error));
    this.sendWhatIsDue();
  }

  sendWhatIsDue(): void {
    if (!this.#isWriting) this.#write().catch((error) => this.end(error));
  }

  /** Sends DISCONNECT after the replies that are due, and ends. The caller may be a handler, whose message has no reply yet. */
  leave(): void {
    this.#isLeaving = true;
    queueMicrotask(() => this.sendWhatIsDue());
  }

  end(error: unknown): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.error = error;
    this.#alarm.cancel();
    this.#stopper.abort();
    this.#stream.close?.();
    this.#waits.wake();
  }

  async #write(): Promise<void> {
    const { outbox, subscriptions } = this.#session;
    const options = { signal: this.#stopper.signal, timeout: Infinity };
    this.#isWriting = true;
    while (!this.hasEnded) {
      const terms = this.#isLeaving ? undefined : this.terms;
      const control = this.#replies.shift() ?? (terms && subscriptions.nextRequest());
      const outgoing = control === undefined && terms ? outbox.next(terms) : undefined;
      const isLast = control === undefined && this.#isLeaving;
      const packet = isLast ? encodeEmpty(Type.disconnect) : (control ?? outgoing?.packet);
      if (packet === undefined) break;
      await this.#stream.write(packet, options);
      this.#sentUs = this.#settings.clock.nowUs();
      if (outgoing !== undefined) outbox.noteWritten(outgoing);
      if (isLast) this.end(undefined);
      this.#waits.wake();
    }
    this.#isWriting = false;
    this.#waits.wake();
  }

  async #read(): Promise<void> {
    const buffer = new Uint8Array(READ_BYTES);
    const splitter = new Splitter(this.#settings.maximumPacketBytes);
    const options = { signal: this.#stopper.signal, timeout: Infinity };
    const hasRoom = (): boolean => this.#replies.length < MOST_REPLIES;
    for (;;) {
      const count = await this.#stream.read(buffer, options);
      if (count === 0) throw new MqttError("CONNECTION_LOST", "the broker closed the connection");
      this.#heardUs = this.#settings.clock.nowUs();
      splitter.push(buffer.subarray(0, count), (frame) => this.#receive(frame));
      // A long packet may hold the answer to a ping back.
      if (this.terms !== undefined && this.#awaitsAnswer && !this.hasEnded) this.#rest();
      this.sendWhatIsDue();
      this.#waits.wake();
      if (!hasRoom()) await this.#waits.until("", hasRoom, options);
    }
  }

  #receive(frame: Frame): void {
    if (this.hasEnded) return;
    if (this.terms === undefined) {
      this.#accept(frame);
      return;
    }
    if (frame.type === Type.disconnect) throw refusal("to go on", frame.body[0] ?? 0);
    this.hasWorked = true;
    const reply = frame.type === Type.pingresp ? undefined : this.#session.receive(frame);
    if (reply !== undefined) this.#replies.push(reply);
  }

  #accept(frame: Frame): void {
    if (frame.type !== Type.connack)
      throw malformed("another packet in place of CONNACK. Is it an MQTT broker?");
    const terms = decodeConnack(frame, this.#settings.isVersion5);
    if (terms.reasonCode !== 0) throw refusal("the connection", terms.reasonCode);
    this.#session.restart(terms.hasSession);
    this.terms = terms;
  }

  /** When a ping is due: after a silence in either direction, so that a client that only sends notices a dead link. */
  #pingTimeUs(): number | undefined {
    const seconds = this.terms?.keepAliveSeconds ?? this.#settings.keepAliveSeconds;
    return seconds === 0 ? undefined : Math.min(this.#sentUs, this.#heardUs) + seconds * 1_000_000;
  }

  #rest(): void {
    const timeUs = this.#pingTimeUs();
    this.#awaitsAnswer = false;
    if (timeUs === undefined) this.#alarm.cancel();
    else this.#alarm.set(timeUs);
  }

  #checkLife(): void {
    const { clock, responseTimeoutMs } = this.#settings;
    if (this.#awaitsAnswer) {
      this.end(new MqttError("TIMEOUT", `the broker did not answer in ${responseTimeoutMs} ms`));
    } else if (clock.nowUs() < (this.#pingTimeUs() ?? 0)) {
      this.#rest();
    } else {
      this.#awaitsAnswer = true;
      this.#alarm.set(clock.nowUs() + responseTimeoutMs * 1000);
      this.#replies.push(encodeEmpty(Type.pingreq));
      this.sendWhatIsDue();
    }
  }
}
