import { NetStatus } from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import type { PoolSizes } from "../limits.js";
import { Slots } from "../socket/slots.js";
import type { StreamSocket } from "../socket/stream.js";
import type { IpAddress } from "../wire/address.js";
import { read16, read32 } from "../wire/bytes.js";
import { Protocol, Verdict } from "../wire/ip.js";
import { distance, Flag, Segment, Tcp } from "../wire/tcp.js";
import { Connection } from "./connection.js";
import { Cookies } from "./cookies.js";
import { receiveInSynSent, receiveSegment } from "./input.js";
import { abort, transmit } from "./output.js";
import { State } from "./state.js";
import { type Waiter, WaitingRoom } from "./waiting-room.js";

/** What it costs to take a connection's place. */
const Cost = { free: 0, timeWait: 1, halfOpen: 2, finWait2: 3, inUse: 4 } as const;
/** RFC 6528, section 3: the clock of sequence numbers ticks every 4 µs. */
const TICKS_A_MS = 250;

function costOf({ state, holder, isQueued }: Connection): number {
  if (holder !== undefined) return isQueued && state === State.synReceived ? Cost.halfOpen : Cost.inUse;
  if (state === State.closed) return Cost.free;
  return state === State.timeWait ? Cost.timeWait : state === State.finWait2 ? Cost.finWait2 : Cost.inUse;
}

/** The pool of connections, and the way from a segment to one of them or to a listener. */
export class TcpTable {
  readonly connections: Connection[] = [];
  readonly sockets: Slots<StreamSocket>;
  readonly sizes: PoolSizes;
  readonly #network: Network;
  readonly #segment = new Segment();
  readonly #header = new Segment();
  readonly #cookies: Cookies;
  readonly #room: WaitingRoom;

  constructor(network: Network, sizes: PoolSizes, waiting: number) {
    this.#network = network;
    this.sizes = sizes;
    this.#cookies = new Cookies(network);
    this.#room = new WaitingRoom(network, this.#header, waiting);
    this.sockets = new Slots(sizes.tcpConnections + sizes.tcpListeners);
    for (let index = 0; index < sizes.tcpConnections; index++)
      this.connections.push(new Connection(network, this.#header, sizes));
  }

  /** How many connections could be opened now. */
  get freeCount(): number {
    return this.connections.filter((connection) => costOf(connection) < Cost.inUse).length;
  }

  /** Whether one is finishing with no socket, so that it will be free in a bounded time. */
  get hasOrphan(): boolean {
    for (const { holder } of this.connections) if (holder === undefined) return true;
    return false;
  }

  find(localPort: number, remote: IpAddress, remotePort: number, local?: IpAddress): Connection | undefined {
    for (const connection of this.connections) {
      if (connection.state === State.closed || connection.localPort !== localPort) continue;
      if (connection.remotePort !== remotePort || !connection.remote.equals(remote)) continue;
      if (local === undefined || connection.local.equals(local)) return connection;
    }
    return undefined;
  }

  /** Starts a connection along the route that was just chosen, if there is one to be had. */
  connect(socket: StreamSocket, link: Link, remotePort: number): Connection | undefined {
    const { outgoing, secret, timers } = this.#network;
    const connection = this.#cheapest(Cost.finWait2);
    if (connection === undefined) return undefined;
    this.#vacate(connection);
    connection.local.copy(outgoing.source);
    connection.remote.copy(outgoing.destination);
    connection.localPort = socket.port;
    connection.remotePort = remotePort;
    const hash = secret.hash(connection.local, connection.remote, (socket.port << 16) | remotePort, 0, 0);
    const sequence = (hash + Math.imul(timers.nowMs(), TICKS_A_MS)) | 0;
    connection.open(State.synSent, socket, link, sequence, this.#ownSegmentSize());
    transmit(connection);
    return connection;
  }

  prepareToListen(): void {
    this.#room.furnish();
  }

  /** Resets the clients that the listener has not accepted. */
  stopListening(listener: StreamSocket): void {
    for (const queued of this.connections) if (queued.holder === listener) abort(queued, NetStatus.ok, "");
    for (const waiter of this.#room.seats) if (waiter.listener === listener) this.#room.dismiss(waiter);
  }

  countQueued(listener: StreamSocket, withHalfOpen: boolean): number {
    let count = 0;
    for (const { holder, isOpening } of this.connections) {
      if (holder === listener && (withHalfOpen || !isOpening)) count = (count + 1) | 0;
    }
    return count;
  }

  /** The listener's connection that has waited longest to be accepted. */
  oldestQueued(listener: StreamSocket): Connection | undefined {
    let oldest: Connection | undefined;
    for (const connection of this.connections) {
      if (connection.holder !== listener || connection.isOpening) continue;
      if (oldest === undefined || distance(connection.openedMs, oldest.openedMs) > 0) oldest = connection;
    }
    return oldest;
  }

  receive(link: Link): void {
    const network = this.#network;
    const { source, destination } = network.incoming;
    const segment = this.#segment;
    if (!network.isIntact() || !segment.read(network.rx, network.incoming)) network.drop(Verdict.malformed);
    else if (!link.owns(destination)) network.drop(Verdict.unsupported);
    else {
      const connection = this.find(segment.destinationPort, source, segment.sourcePort, destination);
      if (connection === undefined || this.#reopens(connection)) this.#receiveUnknown(link);
      else this.#deliver(link, connection);
    }
  }

  /** RFC 5927, section 4.1: the error must quote our SYN. A connection that is up takes no notice of errors. */
  unreachable(remote: IpAddress, at: number): void {
    const { rx } = this.#network;
    const connection = this.find(
      read16(rx, at + Tcp.sourcePort),
      remote,
      read16(rx, at + Tcp.destinationPort),
    );
    if (connection?.state === State.synSent && connection.unacknowledged === read32(rx, at + Tcp.sequence))
      connection.end(NetStatus.noConnection, "the host cannot be reached");
  }

  followAddresses(): void {
    for (const connection of this.connections) {
      if (connection.state === State.closed || connection.link?.owns(connection.local)) continue;
      if (connection.state === State.timeWait) connection.end(NetStatus.ok, "");
      else connection.end(NetStatus.connectionLost, "the interface has lost its address");
    }
    for (const waiter of this.#room.seats) {
      if (waiter.listener !== undefined && !waiter.link?.owns(waiter.local)) this.#room.leave(waiter);
    }
  }

  poll(): void {
    this.#serveWaiters();
    for (const connection of this.connections) {
      if (connection.isBlocked || connection.isAckDue) transmit(connection);
    }
    this.sockets.poll();
  }

  /** RFC 1122, section 4.2.2.13: a later SYN may end TIME-WAIT. */
  #reopens(connection: Connection): boolean {
    const segment = this.#segment;
    const isLaterSyn = this.#kind() === Flag.syn && distance(connection.expected, segment.sequence) >= 0;
    if (connection.state !== State.timeWait || !isLaterSyn) return false;
    connection.end(NetStatus.ok, "");
    return true;
  }

  #kind(): number {
    return this.#segment.flags & (Flag.syn | Flag.ack | Flag.rst);
  }

  #deliver(link: Link, connection: Connection): void {
    let isWelcome = true;
    if (connection.state === State.synSent) {
      if (!this.#network.routeBack(link)) return;
      isWelcome = receiveInSynSent(connection, this.#segment, this.#pathSegmentSize());
    } else {
      isWelcome = receiveSegment(connection, this.#segment);
    }
    if (isWelcome) transmit(connection);
    else this.#refuse(link);
  }

  /** RFC 9293, sections 3.10.7.1 and 3.10.7.2. */
  #receiveUnknown(link: Link): void {
    const listener = this.#listener(link);
    const kind = this.#kind();
    const waiter = this.#room.find(this.#segment);
    if (waiter !== undefined) this.#room.receive(waiter, this.#segment);
    else if (listener !== undefined && kind === Flag.syn) this.#answerSyn(link, listener);
    else if (listener !== undefined && kind === Flag.ack && this.#cookies.areInUse)
      this.#redeemCookie(link, listener);
    else this.#refuse(link);
  }

  #listener(link: Link): StreamSocket | undefined {
    const { destination } = this.#network.incoming;
    for (const socket of this.sockets.all) {
      if (socket === undefined || socket.backlog === 0) continue;
      if (socket.matches(link, destination, this.#segment.destinationPort)) return socket;
    }
    return undefined;
  }

  /**
   * A client that hears our SYN counts on being served. So, but for a flood, one that cannot be remembered hears
   * nothing, and tries again.
   */
  #answerSyn(link: Link, listener: StreamSocket): void {
    const segment = this.#segment;
    const room = this.#room;
    this.#serveWaiters();
    const isBusy = listener.isBacklogFull || this.#cheapest(Cost.finWait2) === undefined;
    const hasBacklog = this.countQueued(listener, true) < listener.backlog;
    const connection = hasBacklog ? this.#cheapest(Cost.timeWait) : undefined;
    if (isBusy || (connection === undefined && room.isFull && !room.detectFlood(this.connections))) {
      this.#network.counters.add(Count.overflowed);
      return;
    }
    if (!this.#network.routeBack(link)) return;
    const cookie = this.#cookies.make(segment);
    if (connection !== undefined) {
      this.#openHalf(listener, link, connection, cookie);
    } else if (room.isFull) {
      this.#cookies.noteNeed();
      this.#network.counters.add(Count.cookies);
      this.#answer(link, Flag.syn | Flag.ack, cookie, (segment.sequence + 1) | 0);
    } else {
      const waiter = this.#seat(listener, link, cookie, segment.sequence, segment.segmentSize);
      if (waiter !== undefined) room.remind(waiter);
    }
  }

  /** A segment with no cookie gets no reset: it may have overtaken the one that has it. */
  #redeemCookie(link: Link, listener: StreamSocket): void {
    const segment = this.#segment;
    const room = this.#room;
    const segmentSize = this.#cookies.check(segment);
    if (segmentSize === 0) this.#network.drop(Verdict.unsupported);
    if (segmentSize === 0 || !this.#network.routeBack(link)) return;
    const silent = room.isFull ? room.oldest(false) : undefined;
    if (silent !== undefined) room.leave(silent);
    const cookie = (segment.acknowledgement - 1) | 0;
    const waiter = this.#seat(listener, link, cookie, (segment.sequence - 1) | 0, segmentSize);
    if (waiter === undefined) {
      this.#refuse(link);
      return;
    }
    waiter.isConfirmed = true;
    waiter.peerWindow = segment.window;
    this.#serveWaiters();
    const connection = this.find(waiter.localPort, waiter.remote, waiter.remotePort, waiter.local);
    if (connection !== undefined) this.#deliver(link, connection);
  }

  /** For the incoming SYN, along the route back. */
  #openHalf(listener: StreamSocket, link: Link, connection: Connection, sequence: number): void {
    const segment = this.#segment;
    this.#vacate(connection);
    connection.local.copy(this.#network.incoming.destination);
    connection.remote.copy(this.#network.incoming.source);
    connection.localPort = segment.destinationPort;
    connection.remotePort = segment.sourcePort;
    connection.open(State.synReceived, listener, link, sequence, this.#ownSegmentSize());
    connection.remoteMac.copy(this.#network.senderMac);
    connection.synchronize(segment.sequence, segment.segmentSize, this.#pathSegmentSize());
    transmit(connection);
  }

  /** For the sender of the incoming segment, along the route back. */
  #seat(
    listener: StreamSocket,
    link: Link,
    sequence: number,
    peerSequence: number,
    peerSegmentSize: number,
  ): Waiter | undefined {
    const { source, destination } = this.#network.incoming;
    const waiter = this.#room.enter(listener, link, destination, source);
    if (waiter === undefined) return undefined;
    waiter.remoteMac.copy(this.#network.senderMac);
    waiter.localPort = this.#segment.destinationPort;
    waiter.remotePort = this.#segment.sourcePort;
    waiter.sequence = sequence;
    waiter.peerSequence = peerSequence;
    waiter.peerSegmentSize = peerSegmentSize;
    waiter.ownSegmentSize = this.#ownSegmentSize();
    return waiter;
  }

  /** Gives each connection that can be had to the client that has waited longest. */
  #serveWaiters(): void {
    while (!this.#room.isEmpty) {
      const waiter = this.#room.oldest(true);
      const connection = this.#cheapest(Cost.finWait2);
      if (waiter === undefined || connection === undefined) return;
      const { listener } = waiter;
      const link = this.#network.route(waiter.remote, waiter.local, waiter.link);
      if (listener === undefined || link === undefined) return;
      this.#vacate(connection);
      connection.local.copy(waiter.local);
      connection.remote.copy(waiter.remote);
      connection.localPort = waiter.localPort;
      connection.remotePort = waiter.remotePort;
      connection.open(State.synReceived, listener, link, waiter.sequence, waiter.ownSegmentSize);
      connection.remoteMac.copy(waiter.remoteMac);
      connection.synchronize(waiter.peerSequence, waiter.peerSegmentSize, this.#pathSegmentSize());
      connection.peerWindow = connection.largestPeerWindow = waiter.peerWindow;
      connection.establish();
      // This opens the window.
      connection.isAckDue = true;
      this.#room.leave(waiter);
    }
  }

  /** RFC 9293, section 3.5.2. */
  #refuse(link: Link): void {
    const segment = this.#segment;
    this.#network.drop(Verdict.unsupported);
    if (segment.has(Flag.rst) || !this.#network.routeBack(link)) return;
    if (segment.has(Flag.ack)) this.#answer(link, Flag.rst, segment.acknowledgement, 0);
    else this.#answer(link, Flag.rst | Flag.ack, 0, (segment.sequence + segment.span) | 0);
  }

  /** Sends a segment that belongs to no connection, along the route back. */
  #answer(link: Link, flags: number, sequence: number, acknowledgement: number): void {
    const network = this.#network;
    const header = this.#header;
    network.peerMac = network.senderMac;
    header.sourcePort = this.#segment.destinationPort;
    header.destinationPort = this.#segment.sourcePort;
    header.sequence = sequence;
    header.acknowledgement = acknowledgement;
    header.flags = flags;
    header.window = header.has(Flag.syn) ? this.sizes.tcpReceiveBytes : 0;
    header.segmentSize = header.has(Flag.syn) ? this.#ownSegmentSize() : 0;
    network.send(link, Protocol.tcp, header.write(network.tx, network.outgoing.start), Tcp.checksum);
  }

  #pathSegmentSize(): number {
    return (this.#network.mtu - this.#network.outgoing.start - Tcp.headerLength) | 0;
  }

  #ownSegmentSize(): number {
    return Math.min(this.#pathSegmentSize(), this.sizes.tcpReceiveBytes >> 1);
  }

  /** Of those that cost the same, it gives the oldest. */
  #cheapest(mostCost: number): Connection | undefined {
    let cheapest: Connection | undefined;
    let least = mostCost;
    for (const connection of this.connections) {
      const cost = costOf(connection);
      if (cost > least) continue;
      if (cheapest !== undefined && cost === least && distance(connection.openedMs, cheapest.openedMs) <= 0)
        continue;
      cheapest = connection;
      least = cost;
    }
    return cheapest;
  }

  /** Ends it. If it is half open, its client moves to the waiting room. With no seat, it still has its cookie. */
  #vacate(connection: Connection): void {
    const { isQueued, holder, link } = connection;
    connection.end(NetStatus.ok, "");
    if (!isQueued || link === undefined) return;
    const waiter = this.#room.enter(holder as StreamSocket, link, connection.local, connection.remote);
    if (waiter === undefined) {
      this.#cookies.noteNeed();
      return;
    }
    waiter.remoteMac.copy(connection.remoteMac);
    waiter.localPort = connection.localPort;
    waiter.remotePort = connection.remotePort;
    waiter.sequence = connection.unacknowledged;
    waiter.peerSequence = (connection.expected - 1) | 0;
    waiter.peerSegmentSize = connection.segmentSize;
    waiter.ownSegmentSize = connection.ownSegmentSize;
    waiter.arrivedMs = connection.openedMs;
  }
}
