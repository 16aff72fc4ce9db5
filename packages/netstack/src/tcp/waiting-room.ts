import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import type { StreamSocket } from "../socket/stream.js";
import type { Timer } from "../timers.js";
import { IpAddress } from "../wire/address.js";
import { Mac } from "../wire/ethernet.js";
import { Protocol } from "../wire/ip.js";
import { distance, Flag, type Segment, Tcp } from "../wire/tcp.js";
import type { Connection } from "./connection.js";
import { MOST_SYN_ACK_RETRIES } from "./output.js";

const REMINDER_INTERVAL_MS = 2000;
/** Silence alone must outlast three reminders to mean a flood: a lost ARP reply silences every client for a second. */
const OVERDUE_MS = 7000;
/** With more SYNs than a crowd sends, the wait is just under a client's first timeout. */
const FLOOD_SYNS = 512;
const FLOOD_OVERDUE_MS = 900;
/** Many silent clients say more than a few, so less time will do: a client's third SYN comes after 3 s. */
const HUSH_MS = 2500;
const FEWEST_HUSHED = 8;
/** A flood refills the seats as they are given up, and those must not pass for a crowd. */
const FLOOD_MEMORY_MS = MOST_SYN_ACK_RETRIES * REMINDER_INTERVAL_MS;

/** A client whose SYN was answered, and that has no connection yet. */
export class Waiter {
  /** With none, the seat is free. */
  listener: StreamSocket | undefined = undefined;
  link: Link | undefined = undefined;
  readonly local = new IpAddress();
  readonly remote = new IpAddress();
  readonly remoteMac = new Mac();
  localPort = 0;
  remotePort = 0;
  /** The sequence numbers of the two SYNs. */
  sequence = 0;
  peerSequence = 0;
  peerSegmentSize = 0;
  ownSegmentSize = 0;
  peerWindow = 0;
  /** Whether it has acknowledged our SYN, which shows that its address is real. */
  isConfirmed = false;
  /** Whether it has sent its SYN again, as a real client does when our answer is lost. */
  hasRetried = false;
  arrivedMs = 0;
  reminders = 0;
}

/**
 * A SYN cache (RFC 4987, section 3.5), in which clients also wait their turn, behind a closed window. A cookie cannot
 * do that: a client that waits for a greeting sends its ACK only once.
 */
export class WaitingRoom {
  readonly seats: Waiter[] = [];
  readonly #network: Network;
  readonly #header: Segment;
  readonly #size: number;
  readonly #timer: Timer;
  #count = 0;
  /** The SYNs that found it full, since a client last answered. */
  #turnedAway = 0;
  #wasAnswered = false;
  #answeredMs = 0;
  #wasFlooded = false;
  #floodedMs = 0;

  constructor(network: Network, header: Segment, size: number) {
    this.#network = network;
    this.#header = header;
    this.#size = size;
    this.#timer = network.timers.create(() => this.#remindAll());
  }

  /** A stack that never listens needs no seats. The extra one is for a half-open connection that loses its place. */
  furnish(): void {
    while (this.seats.length <= this.#size) this.seats.push(new Waiter());
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  get isFull(): boolean {
    return this.#count >= this.#size;
  }

  /** Counts a SYN that finds it full. Gives whether there is a flood, or was one lately. */
  detectFlood(connections: readonly Connection[]): boolean {
    const { timers } = this.#network;
    if (this.#turnedAway < FLOOD_SYNS) this.#turnedAway = (this.#turnedAway + 1) | 0;
    const overdueMs = this.#turnedAway < FLOOD_SYNS ? OVERDUE_MS : FLOOD_OVERDUE_MS;
    if (this.#areNearlyAllOverdue(connections, overdueMs) || this.#isHushed()) {
      this.#wasFlooded = true;
      this.#floodedMs = timers.nowMs();
    }
    this.#wasFlooded &&= timers.isWithin(this.#floodedMs, FLOOD_MEMORY_MS);
    return this.#wasFlooded;
  }

  /** Whether nobody has answered lately, and silent hosts other than the incoming SYN's hold most of the seats. */
  #isHushed(): boolean {
    const { timers, incoming } = this.#network;
    this.#wasAnswered &&= timers.isWithin(this.#answeredMs, HUSH_MS);
    if (this.#wasAnswered) return false;
    let hushed = 0;
    for (const { listener, isConfirmed, hasRetried, arrivedMs, remote } of this.seats) {
      if (listener === undefined || isConfirmed || hasRetried || remote.equals(incoming.source)) continue;
      if (!timers.isWithin(arrivedMs, HUSH_MS)) hushed = (hushed + 1) | 0;
    }
    return hushed >= FEWEST_HUSHED && hushed >= this.#size - (this.#size >> 2);
  }

  /** Of the clients that have not answered. Those that have, and wait for a busy listener, tell nothing. */
  #areNearlyAllOverdue(connections: readonly Connection[], overdueMs: number): boolean {
    const { timers } = this.#network;
    let silent = 0;
    let overdue = 0;
    for (const { listener, isConfirmed, arrivedMs } of this.seats) {
      if (listener === undefined || isConfirmed) continue;
      silent = (silent + 1) | 0;
      if (!timers.isWithin(arrivedMs, overdueMs)) overdue = (overdue + 1) | 0;
    }
    if (silent > 0) return overdue >= silent - (silent >> 3);
    for (const { isQueued, isOpening, openedMs } of connections) {
      if (isQueued && isOpening && !timers.isWithin(openedMs, overdueMs)) return true;
    }
    return false;
  }

  /** The sender of the incoming segment. */
  find(segment: Segment): Waiter | undefined {
    const { source, destination } = this.#network.incoming;
    for (const waiter of this.seats) {
      if (waiter.listener === undefined || waiter.remotePort !== segment.sourcePort) continue;
      if (waiter.localPort !== segment.destinationPort) continue;
      if (waiter.remote.equals(source) && waiter.local.equals(destination)) return waiter;
    }
    return undefined;
  }

  /** Of those that are confirmed and whose listener has room, or else of those that are not confirmed. */
  oldest(isConfirmed: boolean): Waiter | undefined {
    let oldest: Waiter | undefined;
    for (const waiter of this.seats) {
      if (waiter.listener === undefined || waiter.isConfirmed !== isConfirmed) continue;
      if (isConfirmed && waiter.listener.isBacklogFull) continue;
      if (oldest === undefined || distance(waiter.arrivedMs, oldest.arrivedMs) > 0) oldest = waiter;
    }
    return oldest;
  }

  /** The caller fills in the ports and the handshake. */
  enter(listener: StreamSocket, link: Link, local: IpAddress, remote: IpAddress): Waiter | undefined {
    for (const waiter of this.seats) {
      if (waiter.listener !== undefined) continue;
      waiter.listener = listener;
      waiter.link = link;
      waiter.local.copy(local);
      waiter.remote.copy(remote);
      waiter.isConfirmed = false;
      waiter.hasRetried = false;
      waiter.arrivedMs = this.#network.timers.nowMs();
      waiter.reminders = 0;
      this.#count = (this.#count + 1) | 0;
      if (!this.#timer.isSet) this.#timer.start(REMINDER_INTERVAL_MS);
      return waiter;
    }
    return undefined;
  }

  leave(waiter: Waiter): void {
    waiter.listener = undefined;
    this.#count = (this.#count - 1) | 0;
    if (this.#count > 0) return;
    this.#timer.cancel();
    this.#turnedAway = 0;
  }

  /** The client may think that it is connected, so it is told. */
  dismiss(waiter: Waiter): void {
    this.#send(waiter, Flag.rst | Flag.ack);
    this.leave(waiter);
  }

  /** Repeats our SYN, or else says that the window is still closed. */
  remind(waiter: Waiter): void {
    this.#send(waiter, waiter.isConfirmed ? Flag.ack : Flag.syn | Flag.ack);
  }

  /** Takes a waiter's segment. Its data is dropped, and so comes again. */
  receive(waiter: Waiter, segment: Segment): void {
    const offset = distance((waiter.peerSequence + 1) | 0, segment.sequence);
    if (segment.has(Flag.rst)) {
      if (offset === 0) this.leave(waiter);
      return;
    }
    if (segment.has(Flag.syn)) waiter.hasRetried = true;
    const acknowledgesSyn = segment.has(Flag.ack) && distance(waiter.sequence, segment.acknowledgement) === 1;
    // A probe of the window has the sequence number before the next.
    if (acknowledgesSyn && (offset === 0 || offset === -1)) {
      if (!waiter.isConfirmed) {
        this.#turnedAway = 0;
        this.#wasAnswered = true;
        this.#answeredMs = this.#network.timers.nowMs();
      }
      waiter.isConfirmed = true;
      waiter.peerWindow = segment.window;
    }
    if (segment.span > 0 || (acknowledgesSyn && offset === -1)) this.remind(waiter);
  }

  #remindAll(): void {
    for (const waiter of this.seats) {
      if (waiter.listener === undefined || waiter.isConfirmed) continue;
      waiter.reminders = (waiter.reminders + 1) | 0;
      if (waiter.reminders > MOST_SYN_ACK_RETRIES) this.dismiss(waiter);
      else this.remind(waiter);
    }
    if (this.oldest(false) !== undefined) this.#timer.start(REMINDER_INTERVAL_MS);
  }

  #send(waiter: Waiter, flags: number): void {
    const network = this.#network;
    const header = this.#header;
    const link = network.route(waiter.remote, waiter.local, waiter.link);
    if (link === undefined) return;
    network.peerMac = waiter.remoteMac;
    header.sourcePort = waiter.localPort;
    header.destinationPort = waiter.remotePort;
    header.flags = flags;
    header.sequence = header.has(Flag.syn) ? waiter.sequence : (waiter.sequence + 1) | 0;
    header.acknowledgement = (waiter.peerSequence + 1) | 0;
    header.window = 0;
    header.segmentSize = header.has(Flag.syn) ? waiter.ownSegmentSize : 0;
    network.send(link, Protocol.tcp, header.write(network.tx, network.outgoing.start), Tcp.checksum);
  }
}
