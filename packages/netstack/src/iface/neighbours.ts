import { NetStatus } from "@solder-os/netsocket-port";
import type { Network } from "../ip/network.js";
import { type BlockPool, PacketQueue } from "../storage/pool.js";
import type { Timer } from "../timers.js";
import { IpAddress } from "../wire/address.js";
import { Ethernet, Mac } from "../wire/ethernet.js";
import type { EthernetLink } from "./ethernet.js";

const State = { free: 0, failed: 1, asking: 2, known: 3, checking: 4 } as const;

/** RFC 1122, section 2.3.2.1, and RFC 4861, section 10. */
const ASK_INTERVAL_MS = 1000;
const REACHABLE_MS = 30_000;
const MOST_ASKS = 5;
/** For so long after the last question went unanswered, sending fails at once. */
const FAILED_MS = 3000;

class Neighbour {
  readonly address = new IpAddress();
  /** The packets that wait for its MAC address. */
  readonly held: PacketQueue;
  readonly mac = new Mac();
  state: number = State.free;
  asks = 0;
  /** When it last answered, or was given up. */
  settledMs = 0;
  /** The count of lookups at its last use. */
  lastUse = 0;

  constructor(pool: BlockPool) {
    this.held = new PacketQueue(pool);
  }
}

/** The cache of ARP and of neighbour discovery. An old entry stays in use while it is checked (RFC 4861, section 7.3). */
export class Neighbours {
  readonly #entries: Neighbour[] = [];
  readonly #network: Network;
  readonly #link: EthernetLink;
  readonly #timer: Timer;
  #uses = 0;

  constructor(network: Network, link: EthernetLink, count: number) {
    this.#network = network;
    this.#link = link;
    this.#timer = network.timers.create(() => this.#askAgain());
    for (let index = 0; index < count; index++) this.#entries.push(new Neighbour(network.pool));
  }

  /**
   * Sends the packet in `tx` to the next hop, or holds it and asks for that. Gives a `NetStatus`. One with a `peerMac`
   * is not held, as a crowd's packets would push each other out. It still asks, in case the peer has moved.
   */
  send(length: number): number {
    const { nextHop, outgoing, peerMac, timers, pool, tx } = this.#network;
    const found = this.#find(nextHop);
    const isKnown = found !== undefined && found.state >= State.known;
    if (!isKnown && peerMac?.isHost && nextHop.equals(outgoing.destination)) {
      const status = this.#sendTo(peerMac, length);
      if (found?.state !== State.asking && this.#hasRoomToAsk()) this.#resolve(found ?? this.#claim(nextHop));
      return status;
    }
    const entry = found ?? this.#claim(nextHop);
    this.#touch(entry);
    if (entry.state >= State.known) {
      if (entry.held.size > 0) return NetStatus.wouldBlock;
      if (entry.state === State.known && !timers.isWithin(entry.settledMs, REACHABLE_MS))
        this.#startAsking(entry, State.checking);
      return this.#sendTo(entry.mac, length);
    }
    if (entry.state === State.failed && timers.isWithin(entry.settledMs, FAILED_MS))
      return NetStatus.noConnection;
    // Half of the pool is kept for what comes in.
    const isHeld = entry.held.push(length, pool.bytes.length >> 1);
    if (isHeld) entry.held.write(tx, 0, length);
    if (entry.state !== State.asking) this.#resolve(entry);
    return isHeld ? NetStatus.ok : NetStatus.wouldBlock;
  }

  /** Whether the neighbour's MAC address is known. */
  knows(address: IpAddress): boolean {
    return (this.#find(address)?.state ?? State.free) >= State.known;
  }

  hasFailed(address: IpAddress): boolean {
    return this.#find(address)?.state === State.failed;
  }

  /** The neighbour has answered, with the address that we had. */
  confirm(address: IpAddress): void {
    const entry = this.#find(address);
    if (entry !== undefined && entry.state >= State.known) this.#settle(entry, State.known);
  }

  /** Takes the MAC address at that place in `rx`. Only a neighbour that spoke to us gets a new entry. */
  learn(address: IpAddress, macAt: number, mayAdd: boolean): void {
    const entry = this.#find(address) ?? (mayAdd ? this.#claim(address) : undefined);
    if (entry === undefined) return;
    entry.mac.read(this.#network.rx, macAt);
    this.#settle(entry, State.known);
    this.flush();
  }

  /** Sends the packets that need wait no longer. */
  flush(): void {
    for (const entry of this.#entries) {
      const { held } = entry;
      while (held.size > 0 && entry.state >= State.known) {
        const length = held.open();
        held.read(this.#network.tx, length);
        if (this.#sendTo(entry.mac, length) === NetStatus.wouldBlock) return;
        held.shift();
      }
    }
  }

  clear(): void {
    this.#timer.cancel();
    for (const entry of this.#entries) this.#settle(entry, State.free);
  }

  #find(address: IpAddress): Neighbour | undefined {
    for (const entry of this.#entries) {
      if (entry.state !== State.free && entry.address.equals(address)) return entry;
    }
    return undefined;
  }

  #touch(entry: Neighbour): void {
    this.#uses = (this.#uses + 1) | 0;
    entry.lastUse = this.#uses;
  }

  /** Addresses that never answer get at most half of a full table, so a flood from them leaves the rest alone. */
  #claim(address: IpAddress): Neighbour {
    const entries = this.#entries;
    let unanswered = 0;
    for (const { state } of entries) if (state < State.known) unanswered++;
    const takesKnown = unanswered < entries.length >> 1;
    let chosen = entries[0];
    let oldest = -1;
    for (const entry of entries) {
      if (entry.state >= State.known && !takesKnown) continue;
      const age = entry.state === State.free ? 0x7fff_ffff : (this.#uses - entry.lastUse) & 0x3fff_ffff;
      if (age <= oldest) continue;
      chosen = entry;
      oldest = age;
    }
    this.#settle(chosen, State.free);
    chosen.address.copy(address);
    this.#touch(chosen);
    return chosen;
  }

  #settle(entry: Neighbour, state: number): void {
    entry.state = state;
    entry.settledMs = this.#network.timers.nowMs();
    if (state !== State.known) entry.held.clear();
  }

  #sendTo(mac: Mac, length: number): number {
    mac.write(this.#network.txFrame, Ethernet.destination);
    return this.#link.sendIpFrame(length);
  }

  /** A further question would take another's entry, and drop the packets that it holds. */
  #hasRoomToAsk(): boolean {
    let asking = 0;
    for (const { state } of this.#entries) if (state === State.asking) asking++;
    return asking < this.#entries.length >> 1;
  }

  #resolve(entry: Neighbour): void {
    this.#startAsking(entry, State.asking);
    this.#ask(entry);
  }

  #startAsking(entry: Neighbour, state: number): void {
    entry.state = state;
    entry.asks = 0;
    this.#timer.startBy(ASK_INTERVAL_MS);
  }

  #ask(entry: Neighbour): void {
    entry.asks = (entry.asks + 1) | 0;
    this.#link.solicit(entry.address);
  }

  #askAgain(): void {
    for (const entry of this.#entries) {
      if (entry.state !== State.asking && entry.state !== State.checking) continue;
      if (entry.asks >= MOST_ASKS) {
        this.#settle(entry, entry.state === State.asking ? State.failed : State.free);
      } else {
        this.#ask(entry);
        this.#timer.startBy(ASK_INTERVAL_MS);
      }
    }
  }
}
