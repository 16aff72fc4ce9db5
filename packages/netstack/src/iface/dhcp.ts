import type { Network } from "../ip/network.js";
import { secondsToMs, type Timer } from "../timers.js";
import { ANY_ADDRESS, IPV4_BROADCAST, IpAddress, isIpv4Host, isNetmask } from "../wire/address.js";
import { DhcpPort, DhcpReply, DhcpRequest, DhcpType } from "../wire/dhcp.js";
import { Protocol, Verdict } from "../wire/ip.js";
import { Udp, writeUdp } from "../wire/udp.js";
import { requestArp } from "./arp.js";
import type { EthernetLink } from "./ethernet.js";

/** RFC 2131, figure 5. From `bound` on, the address is ours to use. */
const State = {
  off: 0,
  selecting: 1,
  requesting: 2,
  rebooting: 3,
  probing: 4,
  bound: 5,
  renewing: 6,
  rebinding: 7,
} as const;

const FIRST_WAIT_MS = 2000;
const MOST_DOUBLINGS = 5;
const MOST_REQUESTS = 3;
const PROBES = 2;
const PROBE_WAIT_MS = 200;
/** Sections 3.1 and 4.4.5. */
const DECLINE_WAIT_MS = 10_000;
const SHORTEST_RENEWAL_WAIT_MS = 60_000;
/** So that a server which refuses all, or gives tiny leases, is not asked without pause. */
const REFUSAL_WAIT_MS = 1000;
const SHORTEST_LEASE_MS = 10_000;
const DEFAULT_NETMASK = -256;

const hostOrNone = (address: number): number => (isIpv4Host(address) ? address : 0);

/** The client of RFC 2131. It tries for as long as there is a carrier. */
export class DhcpClient {
  firstDnsServer = 0;
  secondDnsServer = 0;
  readonly #network: Network;
  readonly #link: EthernetLink;
  readonly #hostname: string;
  readonly #request = new DhcpRequest();
  readonly #reply = new DhcpReply();
  readonly #destination = new IpAddress();
  readonly #stepTimer: Timer;
  readonly #leaseTimer: Timer;
  #state: number = State.off;
  #tries = 0;
  #address = 0;
  #netmask = 0;
  #router = 0;
  #server = 0;
  /** How much of the lease is left at T1 and at T2. */
  #leftAtRenewalMs = 0;
  #leftAtRebindingMs = 0;

  constructor(network: Network, link: EthernetLink, hostname: string) {
    this.#network = network;
    this.#link = link;
    this.#hostname = hostname;
    this.#stepTimer = network.timers.create(() => this.#step());
    this.#leaseTimer = network.timers.create(() => this.#startOver(0));
  }

  get isBound(): boolean {
    return this.#state >= State.bound;
  }

  /** With a lease, it asks whether that holds on this network (section 3.2). */
  start(): void {
    this.#enter(this.#link.address === 0 ? State.selecting : State.rebooting, 0);
  }

  /** The lease runs on. */
  pause(): void {
    this.#state = State.off;
    this.#stepTimer.cancel();
  }

  forget(): void {
    this.pause();
    this.#leaseTimer.cancel();
    this.firstDnsServer = 0;
    this.secondDnsServer = 0;
    this.#link.configure(0, 0, 0);
  }

  /** Another host has that address, or wants it. */
  noteUseOf(address: number): void {
    if (this.#state !== State.probing || address !== this.#address) return;
    this.#send(DhcpType.decline);
    this.#startOver(DECLINE_WAIT_MS);
  }

  /** Gives false if the client is not running. */
  receive(start: number, length: number): boolean {
    const reply = this.#reply;
    const state = this.#state;
    if (state === State.off) return false;
    const isAsking = state !== State.probing && state !== State.bound;
    if (!reply.read(this.#network.rx, start, length, this.#link.mac)) this.#network.drop(Verdict.malformed);
    else if (!isAsking || !reply.isForUs || reply.id !== this.#request.id)
      this.#network.drop(Verdict.unsupported);
    else if (state === State.selecting) this.#takeOffer();
    else if (state !== State.requesting || reply.server === 0 || reply.server === this.#server)
      this.#takeAnswer();
    return true;
  }

  #takeOffer(): void {
    const { type, address, server } = this.#reply;
    if (type !== DhcpType.offer || !isIpv4Host(address) || server === 0) return;
    this.#address = address;
    this.#server = server;
    this.#enter(State.requesting, 0);
  }

  #takeAnswer(): void {
    const reply = this.#reply;
    if (reply.type === DhcpType.nak) this.#startOver(REFUSAL_WAIT_MS);
    if (reply.type !== DhcpType.ack || !isIpv4Host(reply.address) || reply.leaseSeconds === 0) return;
    this.#address = reply.address;
    this.#server = reply.server || this.#server;
    this.#netmask = isNetmask(reply.netmask) ? reply.netmask : DEFAULT_NETMASK;
    this.#router = hostOrNone(reply.router);
    this.firstDnsServer = hostOrNone(reply.firstDnsServer);
    this.secondDnsServer = hostOrNone(reply.secondDnsServer);
    this.#startLease();
    if (this.#address === this.#link.address) {
      this.#bind();
    } else {
      this.#enter(State.probing, 0);
      this.#link.configure(0, 0, 0);
    }
  }

  /** Section 4.4.5: unless the server says otherwise, T1 is half of the lease, and T2 is seven eighths. */
  #startLease(): void {
    const leaseMs = Math.max(secondsToMs(this.#reply.leaseSeconds), SHORTEST_LEASE_MS);
    let rebindingMs = secondsToMs(this.#reply.rebindingSeconds);
    if (rebindingMs === 0 || rebindingMs >= leaseMs) rebindingMs = (leaseMs - (leaseMs >> 3)) | 0;
    let renewalMs = secondsToMs(this.#reply.renewalSeconds);
    if (renewalMs === 0 || renewalMs > rebindingMs) renewalMs = Math.min(leaseMs >> 1, rebindingMs);
    this.#leftAtRenewalMs = (leaseMs - renewalMs) | 0;
    this.#leftAtRebindingMs = (leaseMs - rebindingMs) | 0;
    this.#leaseTimer.start(leaseMs);
  }

  #bind(): void {
    const isNew = !this.isBound;
    this.#enter(State.bound, Math.max(this.#leaseTimer.remainingMs - this.#leftAtRenewalMs, 0));
    this.#link.configure(this.#address, this.#netmask, this.#router);
    if (isNew) this.#link.announce();
  }

  #startOver(waitMs: number): void {
    this.forget();
    if (this.#link.hasCarrier) this.#enter(State.selecting, waitMs);
  }

  #enter(state: number, waitMs: number): void {
    if (state !== State.requesting && state !== State.probing) this.#request.id = this.#network.secret.draw();
    this.#state = state;
    this.#tries = 0;
    this.#stepTimer.start(waitMs);
  }

  #step(): void {
    const state = this.#state;
    const tries = this.#tries;
    this.#tries = Math.min(tries + 1, MOST_DOUBLINGS);
    if (state >= State.bound) this.#extend();
    else if (state === State.probing) this.#probe(tries);
    else if (state === State.selecting || tries < MOST_REQUESTS) this.#ask(tries);
    // Section 3.2: with no answer, a lease that has time left may still be used.
    else if (state === State.rebooting) this.#bind();
    else this.#startOver(0);
  }

  /** Section 4.1: each wait is twice the last, give or take a second. */
  #ask(tries: number): void {
    this.#send(this.#state === State.selecting ? DhcpType.discover : DhcpType.request);
    this.#stepTimer.start((FIRST_WAIT_MS << tries) - 1000 + this.#network.secret.below(2000));
  }

  /** Section 4.4.1: nobody else may have the address. */
  #probe(tries: number): void {
    if (tries === PROBES) {
      this.#bind();
    } else {
      requestArp(this.#link, 0, this.#address);
      this.#stepTimer.start(PROBE_WAIT_MS);
    }
  }

  /** Section 4.4.5: it asks its own server until T2, and then any, each time after half of what is left. */
  #extend(): void {
    const leftMs = this.#leaseTimer.remainingMs;
    const untilRebindingMs = (leftMs - this.#leftAtRebindingMs) | 0;
    const isRenewing = untilRebindingMs > 0;
    const spanMs = isRenewing ? untilRebindingMs : leftMs;
    this.#state = isRenewing ? State.renewing : State.rebinding;
    this.#send(DhcpType.request);
    const waitMs = Math.max(spanMs >> 1, SHORTEST_RENEWAL_WAIT_MS);
    this.#stepTimer.start(isRenewing ? Math.min(waitMs, spanMs) : waitMs);
  }

  /** The fields are those of table 4, in section 4.3.6. */
  #send(type: number): void {
    const network = this.#network;
    const request = this.#request;
    const state = this.#state;
    request.type = type;
    request.clientAddress = this.isBound ? this.#address : 0;
    request.requestedAddress = this.isBound || state === State.selecting ? 0 : this.#address;
    request.server = state === State.requesting || state === State.probing ? this.#server : 0;
    const isRouted =
      state === State.renewing &&
      network.route(this.#destination.setIpv4(this.#server), ANY_ADDRESS, this.#link) !== undefined;
    if (!isRouted) network.direct(this.#destination.setIpv4(IPV4_BROADCAST));
    const { start, source } = network.outgoing;
    source.setIpv4(request.clientAddress);
    const length =
      Udp.headerLength + request.write(network.tx, start + Udp.headerLength, this.#link.mac, this.#hostname);
    writeUdp(network.tx, start, DhcpPort.client, DhcpPort.server, length);
    network.send(this.#link, Protocol.udp, length, Udp.checksum);
  }
}
