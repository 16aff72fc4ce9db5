import { md5 } from "@noble/hashes/legacy.js";
import type { Alarm } from "@solder-os/hal";
import type { PppConfig } from "./config.js";
import { join, NO_BYTES, type Packet, Protocol, toBytes } from "./packet.js";

const Pap = { request: 1, ack: 2, nak: 3 } as const;
const Chap = { challenge: 1, response: 2, success: 3, failure: 4 } as const;

export interface LoginListener {
  send(protocol: number, packet: Packet): void;
  onAccepted(): void;
  onRefused(): void;
}

const counted = (bytes: Uint8Array): Uint8Array => join([toBytes(bytes.length, 1), bytes]);

/** Proves who we are, with PAP (RFC 1334) or CHAP (RFC 1994). It asks the peer for no proof. */
export class Login {
  readonly #config: PppConfig;
  readonly #listener: LoginListener;
  readonly #resend: Alarm;
  #username: Uint8Array = NO_BYTES;
  #password: Uint8Array = NO_BYTES;
  #protocol = 0;
  #lastId = 0;
  /** How many identifiers an answer may have, up to that of `#unanswered`. */
  #openIds = 0;
  #unanswered: Packet | undefined = undefined;
  #isAccepted = false;

  constructor(config: PppConfig, listener: LoginListener) {
    this.#config = config;
    this.#listener = listener;
    this.#resend = config.clock.createAlarm(() => this.#repeat());
  }

  get isPending(): boolean {
    return this.#protocol !== 0 && !this.#isAccepted;
  }

  setCredentials(username: string, password: string): void {
    this.#username = new TextEncoder().encode(username);
    this.#password = new TextEncoder().encode(password);
  }

  start(protocol: number): void {
    this.#protocol = protocol;
    this.#isAccepted = false;
    if (protocol === Protocol.pap) this.#sendPassword();
  }

  stop(): void {
    this.#protocol = 0;
    this.#settle();
  }

  /** Returns false if the packet is malformed. */
  receive(protocol: number, { code, id, data }: Packet): boolean {
    if (protocol !== this.#protocol) return true;
    const isChap = protocol === Protocol.chap;
    if (isChap && code === Chap.challenge) return this.#respond(id, data);
    const last = this.#unanswered;
    if (last === undefined || ((last.id - id) & 0xff) >= this.#openIds) return true;
    if (code === (isChap ? Chap.failure : Pap.nak)) this.#listener.onRefused();
    else if (code === (isChap ? Chap.success : Pap.ack)) {
      this.#settle();
      if (this.#isAccepted) return true;
      this.#isAccepted = true;
      this.#listener.onAccepted();
    }
    return true;
  }

  #respond(id: number, data: Uint8Array): boolean {
    if (data.length === 0 || data[0] === 0 || data[0] >= data.length) return false;
    const digest = md5(join([toBytes(id, 1), this.#password, data.subarray(1, 1 + data[0])]));
    this.#openIds = 1;
    this.#send({ code: Chap.response, id, data: join([counted(digest), this.#username]) });
    return true;
  }

  /** Each request needs a new identifier (RFC 1334, section 2.2.1), but a slow peer's answer to any of them counts. */
  #sendPassword(): void {
    this.#lastId = (this.#lastId + 1) & 0xff;
    this.#openIds++;
    const data = join([counted(this.#username), counted(this.#password)]);
    this.#send({ code: Pap.request, id: this.#lastId, data });
  }

  #repeat(): void {
    if (this.#protocol === Protocol.pap) this.#sendPassword();
    else if (this.#unanswered !== undefined) this.#send(this.#unanswered);
  }

  #send(packet: Packet): void {
    this.#unanswered = packet;
    // The negotiation's timeout ends these repeats. A later challenge has none, and the peer repeats that itself.
    if (!this.#isAccepted) this.#resend.set(this.#config.clock.nowUs() + this.#config.restartMs * 1000);
    this.#listener.send(this.#protocol, packet);
  }

  #settle(): void {
    this.#unanswered = undefined;
    this.#openIds = 0;
    this.#resend.cancel();
  }
}
