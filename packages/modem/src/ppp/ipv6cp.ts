import { Automaton, type Negotiator, type Verdict } from "./automaton.js";
import type { PppConfig, PppIpv6 } from "./config.js";
import { areEqual, type Option, type Packet, Protocol } from "./packet.js";
import type { Wire } from "./wire.js";

const INTERFACE_ID = 1;
const ID_BYTES = 8;

const isId = (value: Uint8Array): boolean => value.length === ID_BYTES && value.some((byte) => byte !== 0);

/** IPv6's control protocol (RFC 5072), which settles the last half of each end's link-local address. */
export class Ipv6Control implements Negotiator {
  readonly #automaton: Automaton;
  #id: Uint8Array = new Uint8Array(ID_BYTES);
  #asks = true;

  constructor(config: PppConfig, wire: Wire, onChange: () => void) {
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

  /** The first ID that it asks for is made from LCP's magic number, in which the two ends differ. */
  start(magic: Uint8Array): void {
    this.#id = new Uint8Array(ID_BYTES);
    this.#id.set(magic, ID_BYTES - magic.length);
    this.#id[3] = 1;
    this.#asks = true;
    this.#automaton.start();
  }

  stop(): void {
    this.#automaton.stop();
  }

  receive(packet: Packet): boolean {
    return this.#automaton.receive(packet);
  }

  request(): Option[] {
    return this.#asks ? [{ type: INTERFACE_ID, value: this.#id }] : [];
  }

  takeNak({ type, value }: Option): void {
    if (type === INTERFACE_ID && isId(value)) this.#id = value.slice();
  }

  takeReject(type: number): void {
    if (type === INTERFACE_ID) this.#asks = false;
  }

  /** Section 4.1: a peer that has no ID, or ours, is offered another. */
  judge({ type, value }: Option): Verdict {
    if (type !== INTERFACE_ID || value.length !== ID_BYTES) return "reject";
    if (isId(value) && !areEqual(value, this.#id)) return "ack";
    const other = this.#id.slice();
    other[2] ^= 0x80;
    return other;
  }

  adopt(): void {}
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
