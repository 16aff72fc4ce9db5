import { Automaton, type Negotiator, type Verdict } from "./automaton.js";
import type { PppConfig, PppIpv6 } from "./config.js";
import { drawMagic } from "./lcp.js";
import { areEqual, Code, join, NO_BYTES, type Option, type Packet, Protocol, toBytes } from "./packet.js";
import type { Wire } from "./wire.js";

const INTERFACE_ID = 1;
const ID_BYTES = 8;
const UNIVERSAL_BIT = 2;

const isId = (value: Uint8Array): boolean => value.length === ID_BYTES && value.some((byte) => byte !== 0);

/** IPv6's control protocol (RFC 5072), which settles the last half of each end's link-local address. */
export class Ipv6Control implements Negotiator {
  readonly #automaton: Automaton;
  readonly #config: PppConfig;
  #id: Uint8Array = NO_BYTES;
  /** What the peer was last told to take in place of its own. */
  #offered: Uint8Array = NO_BYTES;
  #asks = true;
  #isStarted = false;

  constructor(config: PppConfig, wire: Wire, onChange: () => void) {
    this.#config = config;
    this.#automaton = new Automaton(config, this, {
      send: (packet) => wire.sendControl(Protocol.ipv6cp, packet),
      onUp: onChange,
      onDown: onChange,
      onFinished: onChange,
    });
  }

  /** Ours, while the two ends agree. */
  get id(): Uint8Array | undefined {
    return this.#automaton.isOpened ? this.#id : undefined;
  }

  start(): void {
    this.#id = this.#drawId();
    this.#offered = NO_BYTES;
    this.#asks = true;
    this.#isStarted = true;
    this.#automaton.start();
  }

  stop(): void {
    this.#isStarted = false;
    this.#automaton.stop();
  }

  /** The link outlasts an end of IPv6, so the peer may begin that again (RFC 1661's state Stopped). */
  receive(packet: Packet): boolean {
    if (this.#isStarted && this.#automaton.isIdle && packet.code === Code.configureRequest) this.start();
    return this.#automaton.receive(packet);
  }

  request(): Option[] {
    return this.#asks ? [{ type: INTERFACE_ID, value: this.#id }] : [];
  }

  /** Section 4.1: two ends that have offered each other the same ID must not both take it. */
  takeNak({ type, value }: Option): void {
    if (type !== INTERFACE_ID || !isId(value)) return;
    this.#id = areEqual(value, this.#offered) ? this.#drawId() : value.slice();
  }

  takeReject(type: number): void {
    if (type === INTERFACE_ID) this.#asks = false;
  }

  /** Section 4.1: a peer that has no ID, or ours, is offered another. */
  judge({ type, value }: Option): Verdict {
    if (type !== INTERFACE_ID || value.length !== ID_BYTES) return "reject";
    if (isId(value) && !areEqual(value, this.#id)) return "ack";
    const other = this.#id.slice();
    other[0] &= ~UNIVERSAL_BIT;
    other[2] ^= 0x80;
    this.#offered = other;
    return other;
  }

  adopt(): void {}

  #drawId(): Uint8Array {
    return join([toBytes(1, 4), toBytes(drawMagic(this.#config), 4)]);
  }
}

export interface Ipv6Installer extends PppIpv6 {
  install(config: PppConfig, wire: Wire, onChange: () => void): Ipv6Control;
}

const installer: Ipv6Installer = {
  family: 6,
  install: (config, wire, onChange) => new Ipv6Control(config, wire, onChange),
};

/** Has PPP carry IPv6 beside IPv4, if the peer will: `new Ppp(stream, { ipv6: pppIpv6 })`. */
export const pppIpv6: PppIpv6 = installer;
