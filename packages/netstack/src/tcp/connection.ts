import { NetStatus } from "@solder-os/netsocket-port";
import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import type { PoolSizes } from "../limits.js";
import { Option, type SocketOptions } from "../socket/options.js";
import { Islands } from "../storage/islands.js";
import { Ring } from "../storage/ring.js";
import { secondsToMs, type Timer } from "../timers.js";
import { IpAddress } from "../wire/address.js";
import { Mac } from "../wire/ethernet.js";
import { distance, type Segment } from "../wire/tcp.js";
import { Congestion } from "./congestion.js";
import { onIdleTimeout, onRetransmitTimeout } from "./output.js";
import { RoundTrip } from "./round-trip.js";
import { State } from "./state.js";

/** Twice the longest life of a segment, which is taken as 30 s. It also ends a closed socket's FIN-WAIT-2. */
const LINGER_MS = 60_000;
/** How long a closed socket's connection keeps its place while the peer takes nothing. */
const ORPHAN_MS = 300_000;
/** Section 3.7.1, for a peer that names no size. */
const DEFAULT_SEGMENT_SIZE = { ipv4: 536, ipv6: 1220 } as const;
const SMALLEST_SEGMENT_SIZE = 28;

/** The socket that holds a connection, or that listens for it. */
export interface Holder {
  readonly options: SocketOptions;
  /** Has its handler run at the end of this poll. */
  wake(): void;
}

/** A transmission control block (RFC 9293, section 3.3.1) with its buffers. It is used again and again. */
export class Connection {
  readonly network: Network;
  /** The header that is being sent, which all connections share. */
  readonly header: Segment;
  readonly local = new IpAddress();
  readonly remote = new IpAddress();
  readonly remoteMac = new Mac();
  /** From SND.UNA on. */
  readonly outbox: Ring;
  readonly inbox: Ring;
  readonly islands = new Islands();
  readonly roundTrip = new RoundTrip();
  readonly congestion = new Congestion();
  /** It also times the probes of a closed window. */
  readonly retransmitTimer: Timer;
  readonly ackTimer: Timer;
  /** For keep-alive, and for the end of TIME-WAIT or of a connection that has no socket. */
  readonly idleTimer: Timer;
  state: number = State.closed;
  /** Why it closed, as a `NetStatus` and in words. */
  failure: number = NetStatus.ok;
  detail = "";
  link: Link | undefined = undefined;
  localPort = 0;
  remotePort = 0;
  /** With none, its socket was closed, and it is finishing alone. */
  holder: Holder | undefined = undefined;
  options: SocketOptions | undefined = undefined;
  /** Whether the holder is a listener that has not accepted it. */
  isQueued = false;
  /** When it was opened, when it last sent data, and when it last answered an empty segment that did not fit. */
  openedMs = 0;
  lastSentMs = 0;
  lastChallengeMs = 0;

  /** SND.UNA and SND.NXT. A timeout takes `next` back, and leaves `highest`. */
  unacknowledged = 0;
  next = 0;
  highest = 0;
  /** SND.WND, the most that it has been, and SND.WL1. */
  peerWindow = 0;
  largestPeerWindow = 0;
  windowSequence = 0;
  /** The most data in a segment that we send, and in one that we ask for. */
  segmentSize = 0;
  ownSegmentSize = 0;
  /** The end of a short segment that is in flight, for Nagle's algorithm. */
  hasShortInFlight = false;
  shortEnd = 0;
  /** Timeouts in a row, probes of a closed window in a row, and keep-alives in a row. */
  retries = 0;
  probes = 0;
  keepAlives = 0;

  /** RCV.NXT, and the end of the window that the peer was told of. */
  expected = 0;
  windowEnd = 0;
  /** A FIN may come ahead of a gap. */
  hasSeenFin = false;
  finSequence = 0;
  hasPeerFinished = false;
  discardsInput = false;

  /** What `transmit` still owes. */
  isAckDue = false;
  isResendDue = false;
  isBlocked = false;

  constructor(network: Network, header: Segment, sizes: PoolSizes) {
    this.network = network;
    this.header = header;
    this.outbox = new Ring(network.memory, sizes.tcpSendBytes);
    this.inbox = new Ring(network.memory, sizes.tcpReceiveBytes);
    this.retransmitTimer = network.timers.create(() => onRetransmitTimeout(this));
    this.idleTimer = network.timers.create(() => onIdleTimeout(this));
    this.ackTimer = network.timers.create(() => {
      this.isAckDue = true;
    });
  }

  get flight(): number {
    return distance(this.unacknowledged, this.highest);
  }

  get isOpening(): boolean {
    return this.state === State.synSent || this.state === State.synReceived;
  }

  /** Whether a FIN follows the outbox, and is not acknowledged. */
  get isFinQueued(): boolean {
    return this.state === State.finWait1 || this.state === State.closing || this.state === State.lastAck;
  }

  /** A new FIN needs room in the window, or the peer would refuse the sequence number of our later ACKs too. */
  get canSendFin(): boolean {
    return this.isFinQueued && this.outbox.length < Math.max(this.peerWindow, this.flight);
  }

  /** Whether the peer has all that we sent, and only time will end it. */
  get isLingering(): boolean {
    return this.state === State.timeWait || (this.state === State.finWait2 && this.holder === undefined);
  }

  get canSend(): boolean {
    return this.state === State.established || this.state === State.closeWait;
  }

  option(option: number): number {
    return this.options?.get(option) ?? 0;
  }

  /** Starts anew. The caller has set the addresses and ports. */
  open(state: number, holder: Holder, link: Link, firstSequence: number, ownSegmentSize: number): void {
    this.state = state;
    this.holder = holder;
    this.options = holder.options;
    this.link = link;
    this.remoteMac.clear();
    this.isQueued = state === State.synReceived;
    this.openedMs = this.network.timers.nowMs();
    this.lastChallengeMs = (this.openedMs - LINGER_MS) | 0;
    this.failure = NetStatus.ok;
    this.detail = "";
    this.unacknowledged = this.next = this.highest = firstSequence;
    this.ownSegmentSize = ownSegmentSize;
    this.segmentSize = 0;
    this.peerWindow = this.largestPeerWindow = this.retries = this.probes = this.keepAlives = 0;
    this.hasShortInFlight = this.hasSeenFin = this.hasPeerFinished = this.discardsInput = false;
    this.isAckDue = this.isResendDue = this.isBlocked = false;
    this.outbox.drop(this.outbox.length);
    this.inbox.drop(this.inbox.length);
    this.islands.clear();
    this.roundTrip.reset();
  }

  /** Takes the peer's SYN. Two of our segments must fit the outbox, or each would wait for a delayed ACK. */
  synchronize(peerSequence: number, peerSegmentSize: number, pathSegmentSize: number): void {
    const offered =
      peerSegmentSize || (this.remote.isIpv4 ? DEFAULT_SEGMENT_SIZE.ipv4 : DEFAULT_SEGMENT_SIZE.ipv6);
    const most = Math.min(pathSegmentSize, this.outbox.capacity >> 1);
    this.segmentSize = Math.min(Math.max(offered, SMALLEST_SEGMENT_SIZE), most);
    this.expected = (peerSequence + 1) | 0;
    this.windowEnd = (this.expected + this.inbox.capacity) | 0;
    this.windowSequence = peerSequence;
  }

  /** Our SYN is acknowledged. */
  establish(): void {
    this.state = State.established;
    this.unacknowledged = this.next = this.highest = (this.unacknowledged + 1) | 0;
    this.roundTrip.acknowledged(this.next, this.network.timers.nowMs());
    this.roundTrip.established();
    this.congestion.reset(this.segmentSize, this.retries > 0);
    this.retries = 0;
    this.isResendDue = false;
    this.retransmitTimer.cancel();
    this.watchIdle();
    this.holder?.wake();
  }

  /** Ends our direction, after what is in the outbox (section 3.10.4). */
  finish(): void {
    if (this.canSend) this.state = this.state === State.established ? State.finWait1 : State.lastAck;
  }

  /** Starts the idle timer anew, for what the state and the options now call for. */
  watchIdle(): void {
    this.keepAlives = 0;
    if (this.state < State.established) this.idleTimer.cancel();
    else if (this.isLingering) this.idleTimer.start(LINGER_MS);
    else if (this.holder === undefined) this.idleTimer.start(ORPHAN_MS);
    else if (this.option(Option.keepAlive) === 0) this.idleTimer.cancel();
    else this.idleTimer.start(secondsToMs(this.option(Option.keepAliveIdleSeconds)));
  }

  /** Goes to CLOSED. Its socket may still read what has come. */
  end(failure: number, detail: string): void {
    this.state = State.closed;
    this.failure = failure;
    this.detail = detail;
    this.retransmitTimer.cancel();
    this.ackTimer.cancel();
    this.idleTimer.cancel();
    if (this.isQueued) this.holder = undefined;
    this.isQueued = false;
    this.holder?.wake();
  }
}
