// SEGMENT ARRIVES (RFC 9293, section 3.10.7), with the checks of RFC 5961 against blind attacks.
import { NetStatus } from "@solder-os/netsocket-port";
import { RX_AT } from "../storage/memory.js";
import { distance, Flag, type Segment } from "../wire/tcp.js";
import type { Connection } from "./connection.js";
import { abort } from "./output.js";
import { State } from "./state.js";

/** Section 3.8.6.3 allows up to 500 ms. */
const ACK_DELAY_MS = 40;
const CHALLENGE_INTERVAL_MS = 500;

/** Section 3.10.7.3. Gives false if the segment must be answered with a reset. */
export function receiveInSynSent(connection: Connection, segment: Segment, pathSegmentSize: number): boolean {
  const hasAck = segment.has(Flag.ack);
  if (hasAck && distance(connection.unacknowledged, segment.acknowledgement) !== 1) return false;
  if (segment.has(Flag.rst)) {
    if (hasAck) connection.end(NetStatus.noConnection, "the peer refused");
  } else if (segment.has(Flag.syn)) {
    connection.synchronize(segment.sequence, segment.segmentSize, pathSegmentSize);
    updateWindow(connection, segment);
    if (hasAck) {
      connection.establish();
      connection.isAckDue = true;
    } else {
      connection.state = State.synReceived;
      connection.next = connection.unacknowledged;
    }
  }
  return true;
}

/** Section 3.10.7.4. Gives false if the segment must be answered with a reset. */
export function receiveSegment(connection: Connection, segment: Segment): boolean {
  if (!passesChecks(connection, segment)) return true;
  if (connection.state === State.synReceived) {
    if (distance(connection.unacknowledged, segment.acknowledgement) !== 1) return false;
    connection.establish();
  }
  const acknowledged = distance(connection.unacknowledged, segment.acknowledgement);
  if (acknowledged > connection.flight || acknowledged < -connection.largestPeerWindow) {
    challenge(connection, segment);
    return true;
  }
  const { state } = connection;
  if (acknowledged >= 0) takeAck(connection, segment, acknowledged);
  if (connection.state !== State.closed && segment.span > 0) takeText(connection, segment);
  // Once the socket is closed, only progress buys the connection more time.
  if (connection.holder !== undefined || acknowledged > 0 || connection.state !== state)
    connection.watchIdle();
  return true;
}

/** RFC 5961, section 7. Two ends that are out of step would otherwise answer each other's ACKs for ever. */
function challenge(connection: Connection, segment: Segment): void {
  const { timers } = connection.network;
  if (segment.span === 0) {
    if (timers.isWithin(connection.lastChallengeMs, CHALLENGE_INTERVAL_MS)) return;
    connection.lastChallengeMs = timers.nowMs();
  }
  connection.isAckDue = true;
}

/** The first to the fourth check. One at the window's very end passes, so that a closed window still takes ACKs. */
function passesChecks(connection: Connection, segment: Segment): boolean {
  const offset = distance(connection.expected, segment.sequence);
  const isAcceptable = offset <= connection.inbox.free && (offset >= 0 || offset + segment.span > 0);
  if (segment.has(Flag.rst)) {
    // RFC 1337: a reset does not cut TIME-WAIT short.
    if (connection.state === State.timeWait) return false;
    if (offset === 0)
      connection.end(
        connection.isOpening ? NetStatus.noConnection : NetStatus.connectionLost,
        "the peer reset the connection",
      );
    else if (offset > 0 && isAcceptable) connection.isAckDue = true;
    return false;
  }
  if (isAcceptable && !segment.has(Flag.syn)) return segment.has(Flag.ack);
  const isRepeatedSyn = segment.has(Flag.syn) && !segment.has(Flag.ack) && offset === -1;
  if (connection.state === State.synReceived && isRepeatedSyn) {
    connection.next = connection.unacknowledged;
    connection.roundTrip.resent();
  } else {
    challenge(connection, segment);
    if (connection.state === State.timeWait && segment.has(Flag.fin)) connection.watchIdle();
  }
  return false;
}

function updateWindow(connection: Connection, segment: Segment): void {
  if (segment.window > 0 && connection.probes > 0) {
    connection.probes = 0;
    connection.retransmitTimer.cancel();
  }
  connection.peerWindow = segment.window;
  connection.largestPeerWindow = Math.max(connection.largestPeerWindow, segment.window);
  connection.windowSequence = segment.sequence;
}

function takeAck(connection: Connection, segment: Segment, count: number): void {
  const { flight, peerWindow } = connection;
  if (count > 0 || distance(connection.windowSequence, segment.sequence) >= 0)
    updateWindow(connection, segment);
  // A peer that answers may keep its window closed for as long as our socket is open (section 3.8.6.1).
  if (peerWindow === 0) connection.retries = 0;
  if (count > 0) {
    takeProgress(connection, segment.acknowledgement, count);
  } else if (flight > 0 && segment.span === 0 && segment.window === peerWindow && peerWindow > 0) {
    const canSendMore = connection.outbox.length > flight && peerWindow - flight >= connection.segmentSize;
    if (connection.congestion.duplicate(flight, connection.highest, canSendMore))
      connection.isResendDue = true;
  }
}

function takeProgress(connection: Connection, sequence: number, count: number): void {
  const { outbox, state } = connection;
  const coversFin = count > outbox.length;
  outbox.drop(Math.min(count, outbox.length));
  connection.unacknowledged = sequence;
  if (distance(connection.next, sequence) > 0) connection.next = sequence;
  if (distance(connection.shortEnd, sequence) >= 0) connection.hasShortInFlight = false;
  connection.retries = 0;
  connection.roundTrip.acknowledged(sequence, connection.network.timers.nowMs());
  connection.isResendDue = connection.congestion.advance(count, sequence, connection.flight);
  // `transmit` starts it anew if anything is left (RFC 6298, section 5.3).
  connection.retransmitTimer.cancel();
  connection.holder?.wake();
  if (!coversFin) return;
  if (state === State.lastAck) connection.end(NetStatus.ok, "");
  else connection.state = state === State.finWait1 ? State.finWait2 : State.timeWait;
}

/** The seventh and eighth steps. Anything out of order is acknowledged at once (RFC 5681, section 4.2). */
function takeText(connection: Connection, segment: Segment): void {
  const { inbox, islands } = connection;
  if (connection.hasPeerFinished) {
    connection.isAckDue = true;
    return;
  }
  // Section 3.6.1: nobody will read it. The reset waits until the peer has all of ours.
  if (connection.holder === undefined && segment.length > 0 && connection.outbox.length === 0) {
    abort(connection, NetStatus.ok, "");
    return;
  }
  const offset = distance(connection.expected, segment.sequence);
  const start = Math.max(offset, 0);
  const end = Math.min((offset + segment.length) | 0, inbox.free);
  const isWhole = end === offset + segment.length;
  if (segment.has(Flag.fin) && isWhole) {
    connection.hasSeenFin = true;
    connection.finSequence = (segment.sequence + segment.length) | 0;
  }
  const isPlain = offset === 0 && isWhole && islands.isEmpty;
  if (end > start) {
    inbox.storePacket(start, RX_AT + segment.start + start - offset, end - start);
    const count = islands.add(start, end);
    inbox.grow(count);
    if (connection.discardsInput) inbox.drop(count);
    connection.expected = (connection.expected + count) | 0;
    if (count > 0) connection.holder?.wake();
  }
  if (isPlain && !connection.ackTimer.isSet) connection.ackTimer.start(ACK_DELAY_MS);
  else connection.isAckDue = true;
  if (connection.hasSeenFin && connection.finSequence === connection.expected) takeFin(connection);
}

function takeFin(connection: Connection): void {
  const { state } = connection;
  connection.expected = (connection.expected + 1) | 0;
  connection.hasPeerFinished = true;
  connection.isAckDue = true;
  if (state === State.established) connection.state = State.closeWait;
  else connection.state = state === State.finWait1 ? State.closing : State.timeWait;
  connection.holder?.wake();
}
