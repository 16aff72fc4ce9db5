// What a connection sends, and when. Sections are those of RFC 9293.
import { NetStatus } from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import { Option } from "../socket/options.js";
import { TX_AT } from "../storage/memory.js";
import { secondsToMs } from "../timers.js";
import { Protocol } from "../wire/ip.js";
import { distance, Flag, Tcp } from "../wire/tcp.js";
import type { Connection } from "./connection.js";
import { State } from "./state.js";

/** Section 3.8.3 asks for three minutes of SYNs, and for 100 s of any other segment. */
const MOST_SYN_RETRIES = 7;
const MOST_RETRIES = 12;
/** A client that has heard our SYN may wait in silence for ever, so a listener tries harder. */
export const MOST_SYN_ACK_RETRIES = 15;
const MOST_KEEP_ALIVES = 9;

/** The end of the window to tell the peer of. It moves only by a worthwhile step (section 3.8.6.2.2). */
function windowEndToOffer(connection: Connection): number {
  const { inbox, windowEnd } = connection;
  const end = (connection.expected + inbox.free) | 0;
  const isWorthwhile = distance(windowEnd, end) >= Math.min(inbox.capacity >> 1, connection.ownSegmentSize);
  return isWorthwhile || inbox.length === 0 || distance(connection.expected, windowEnd) < 0 ? end : windowEnd;
}

/** Gives a `NetStatus`. */
function sendSegment(connection: Connection, flags: number, sequence: number, count: number): number {
  const { network, header } = connection;
  const link = network.route(connection.remote, connection.local, connection.link);
  if (link === undefined) return NetStatus.noConnection;
  network.peerMac = connection.remoteMac;
  const isFirst = connection.state === State.synSent;
  const windowEnd = windowEndToOffer(connection);
  header.sourcePort = connection.localPort;
  header.destinationPort = connection.remotePort;
  header.sequence = sequence;
  header.acknowledgement = connection.expected;
  header.flags = isFirst ? flags : flags | Flag.ack;
  header.window = isFirst ? connection.inbox.capacity : distance(connection.expected, windowEnd);
  header.segmentSize = flags === Flag.syn ? connection.ownSegmentSize : 0;
  const { outgoing, tx } = network;
  outgoing.hopLimit = connection.option(Option.hopLimit);
  outgoing.typeOfService = connection.option(Option.typeOfService);
  const headerLength = header.write(tx, outgoing.start);
  const offset = distance(connection.unacknowledged, sequence);
  if (count > 0) connection.outbox.fillPacket(offset, TX_AT + outgoing.start + headerLength, count);
  const status = network.send(link, Protocol.tcp, headerLength + count, Tcp.checksum);
  connection.isBlocked = status === NetStatus.wouldBlock;
  if (connection.isBlocked) return status;
  connection.windowEnd = windowEnd;
  connection.isAckDue = false;
  connection.ackTimer.cancel();
  return status;
}

/** Sends from the outbox, with the FIN if that comes next. Gives the sequence numbers taken, or 0 if it must wait. */
function sendData(connection: Connection, offset: number, count: number): number {
  const isLast = offset + count === connection.outbox.length;
  const hasFin = isLast && connection.canSendFin;
  const flags = (hasFin ? Flag.fin : 0) | (isLast && count > 0 ? Flag.psh : 0);
  const status = sendSegment(connection, flags, (connection.unacknowledged + offset) | 0, count);
  // Any other failure is as a loss on the way.
  return status === NetStatus.wouldBlock ? 0 : (count + (hasFin ? 1 : 0)) | 0;
}

function advance(connection: Connection, span: number): void {
  const nowMs = connection.network.timers.nowMs();
  const isNew = connection.next === connection.highest;
  if (connection.flight === 0) connection.retransmitTimer.start(connection.roundTrip.timeoutMs);
  connection.next = (connection.next + span) | 0;
  connection.lastSentMs = nowMs;
  if (isNew) connection.roundTrip.sent(connection.next, nowMs);
  if (distance(connection.highest, connection.next) > 0) connection.highest = connection.next;
}

function sendSyn(connection: Connection): void {
  if (connection.next !== connection.unacknowledged) return;
  const status = sendSegment(connection, Flag.syn, connection.next, 0);
  if (status === NetStatus.noConnection && connection.state === State.synSent)
    connection.end(status, "the host cannot be reached");
  else if (status !== NetStatus.wouldBlock) advance(connection, 1);
}

/**
 * Sections 3.7.4 and 3.8.6.2.1. In Minshall's form of Nagle's algorithm, only another short segment in flight holds
 * a short one back.
 */
function isWorthSending(connection: Connection, count: number, unsent: number): boolean {
  if (count === connection.segmentSize || connection.next !== connection.highest) return true;
  if (count < unsent) return count >= connection.largestPeerWindow >> 1;
  return !connection.hasShortInFlight || connection.isFinQueued || connection.option(Option.noDelay) !== 0;
}

function sendWhatFits(connection: Connection, isOverdue: boolean): void {
  const { outbox, congestion, segmentSize } = connection;
  if (outbox.length === 0 && !connection.isFinQueued) return;
  if (
    connection.flight === 0 &&
    !connection.network.timers.isWithin(connection.lastSentMs, connection.roundTrip.timeoutMs)
  )
    congestion.restartAfterIdle();
  for (;;) {
    const offset = distance(connection.unacknowledged, connection.next);
    const unsent = (outbox.length - offset) | 0;
    const room = (Math.min(connection.peerWindow, congestion.allowance) - offset) | 0;
    const count = Math.min(Math.min(unsent, segmentSize), Math.max(room, 0));
    if (count <= 0 && !(unsent === 0 && connection.canSendFin)) return;
    if (count > 0 && !isOverdue && !isWorthSending(connection, count, unsent)) return;
    const span = sendData(connection, offset, count);
    if (span === 0) return;
    advance(connection, span);
    if (count === segmentSize) continue;
    connection.hasShortInFlight = true;
    connection.shortEnd = connection.next;
  }
}

function resendOldest(connection: Connection): void {
  const count = Math.min(Math.min(connection.outbox.length, connection.flight), connection.segmentSize);
  if (connection.flight > 0 && sendData(connection, 0, count) === 0) return;
  connection.isResendDue = false;
  connection.roundTrip.resent();
  connection.network.counters.add(Count.fastRetransmits);
}

/** Sends all that is due and allowed. What the link cannot take now is tried again at the next poll. */
export function transmit(connection: Connection, isOverdue = false): void {
  connection.isBlocked = false;
  if (connection.state === State.closed) return;
  if (connection.isOpening) {
    sendSyn(connection);
  } else {
    if (connection.isResendDue) resendOldest(connection);
    sendWhatFits(connection, isOverdue);
  }
  if (connection.state === State.closed) return;
  if (connection.isAckDue) sendSegment(connection, 0, connection.highest, 0);
  const isWaiting = connection.isOpening || connection.isFinQueued || connection.outbox.length > 0;
  if (isWaiting && !connection.retransmitTimer.isSet)
    connection.retransmitTimer.start(connection.roundTrip.probeWaitMs(connection.probes));
}

/** After the socket has read. The peer hears of the room at once if it thinks that half or less is left. */
export function offerRoom(connection: Connection): void {
  if (connection.state === State.closed || connection.hasPeerFinished) return;
  const isNarrow = distance(connection.expected, connection.windowEnd) <= connection.inbox.capacity >> 1;
  if (!isNarrow || windowEndToOffer(connection) === connection.windowEnd) return;
  connection.isAckDue = true;
  transmit(connection);
}

/** Section 3.10.5. */
export function abort(connection: Connection, failure: number, detail: string): void {
  const { state } = connection;
  if (state > State.synSent && state !== State.timeWait)
    sendSegment(connection, Flag.rst, connection.highest, 0);
  connection.end(failure, detail);
}

/** An old sequence number, which the peer must answer with its window. */
function probe(connection: Connection): void {
  sendSegment(connection, 0, (connection.unacknowledged - 1) | 0, 0);
}

export function onRetransmitTimeout(connection: Connection): void {
  const { state, retries, flight } = connection;
  const mostSyns = connection.isQueued ? MOST_SYN_ACK_RETRIES : MOST_SYN_RETRIES;
  const most = connection.isOpening ? mostSyns : MOST_RETRIES;
  if (retries >= most) {
    const failure = state === State.synSent ? NetStatus.connectionTimeout : NetStatus.connectionLost;
    // A client whose ACKs were all lost thinks that it is connected.
    if (connection.isQueued) abort(connection, failure, "");
    else connection.end(failure, "the peer does not answer");
    return;
  }
  connection.retries = (retries + 1) | 0;
  connection.next = connection.unacknowledged;
  connection.isResendDue = false;
  if (
    !connection.isOpening &&
    connection.peerWindow === 0 &&
    (connection.outbox.length > 0 || flight === 0)
  ) {
    // Section 3.8.6.1.
    connection.probes = Math.min(connection.probes + 1, MOST_RETRIES);
    probe(connection);
  } else if (flight > 0) {
    connection.network.counters.add(Count.timeouts);
    connection.roundTrip.backOff();
    connection.congestion.timedOut(flight, connection.highest, retries === 0);
  } else {
    connection.probes = Math.min(connection.probes + 1, MOST_RETRIES);
  }
  transmit(connection, true);
}

/** Section 3.8.4. While data is in flight, its own timer watches the peer. */
export function onIdleTimeout(connection: Connection): void {
  if (connection.isLingering) {
    connection.end(NetStatus.ok, "");
  } else if (connection.holder === undefined) {
    abort(connection, NetStatus.ok, "");
  } else if (connection.keepAlives >= MOST_KEEP_ALIVES) {
    abort(connection, NetStatus.connectionLost, "the peer does not answer keep-alives");
  } else {
    if (!connection.retransmitTimer.isSet) {
      connection.keepAlives = (connection.keepAlives + 1) | 0;
      probe(connection);
    }
    connection.idleTimer.start(secondsToMs(connection.option(Option.keepAliveIntervalSeconds)));
  }
}
