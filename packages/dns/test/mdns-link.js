// A link on virtual time, on which each message reaches every host a millisecond later.
import { decodeMessage, encodeMessage } from "../src/index.js";
import { Mdns } from "../src/mdns/index.js";

export const STRANGER = "10.0.0.99";

export class FakeLink {
  nowMs = 0;
  /** All that the hosts sent, decoded. */
  sent = [];
  #calls = [];
  #transports = [];
  #random = 1;

  callIn(delayMs, callback) {
    const call = { dueMs: this.nowMs + delayMs, callback };
    this.#calls.push(call);
    return {
      cancel: () => {
        this.#calls = this.#calls.filter((other) => other !== call);
      },
    };
  }

  get timers() {
    return this.#calls.length;
  }

  async advance(ms) {
    const endMs = this.nowMs + ms;
    for (;;) {
      for (let turn = 0; turn < 8; turn++) await undefined;
      const dueMs = Math.min(...this.#calls.map((call) => call.dueMs));
      if (dueMs > endMs) break;
      const [call] = this.#calls.splice(
        this.#calls.findIndex((each) => each.dueMs === dueMs),
        1,
      );
      this.nowMs = dueMs;
      call.callback();
    }
    this.nowMs = endMs;
  }

  /** Gives the promise's value or its error, after that long. */
  async outcome(promise, ms = 10_000) {
    const settled = promise.catch((error) => error);
    await this.advance(ms);
    return settled;
  }

  add(address, options) {
    const transport = {
      addresses: [address],
      isCutOff: false,
      listener: undefined,
      setListener: (listener) => {
        transport.listener = listener;
      },
      randomId: () => {
        this.#random = (this.#random * 75) % 65_537;
        return this.#random - 1;
      },
      send: (bytes, to) => {
        if (transport.isCutOff) return;
        this.sent.push({ ...decodeMessage(bytes), atMs: this.nowMs, from: address, to, size: bytes.length });
        if (to === undefined) this.callIn(1, () => this.deliver(bytes, { address, port: 5353 }));
      },
      close: () => {
        transport.listener = undefined;
      },
    };
    this.#transports.push(transport);
    return { transport, mdns: new Mdns({ ...options, transport, timers: this, nowMs: () => this.nowMs }) };
  }

  deliver(bytes, from = { address: STRANGER, port: 5353 }) {
    for (const { listener, isCutOff } of this.#transports)
      if (!isCutOff) listener?.onMessage(bytes.slice(), from);
  }

  /** A stranger sends that. Gives what the hosts send within a second. */
  async tell(message, port = 5353) {
    const count = this.sent.length;
    this.deliver(encodeMessage({ id: 0, ...message }), { address: STRANGER, port });
    await this.advance(1000);
    return this.sent.slice(count);
  }
}
