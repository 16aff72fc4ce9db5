import { assertBetween, assertElements, assertEqual, skip } from "@solder-os/testing";
import type { Board } from "../board.js";
import { RadioLimits, type RadioPort } from "../radio.js";
import { Status } from "../status.js";
import { type Bench, onBench, onBoard, pause, type RadioPeer, type Rig } from "./rig.js";

const CHANNEL = 15;
const PAN = [0x34, 0x12];
const SHORT = [0x01, 0xa0];
const EVERYONE = [0xff, 0xff];
const STRANGER = [0x02, 0xa0];
/** More than the longest frame takes, with its acknowledgement. */
const FRAME_US = 6000;

function frameTo(
  pan: number[],
  address: number[],
  sequence: number,
  wantsAck: boolean,
  length = 20,
): Uint8Array {
  const frame = new Uint8Array(length);
  for (let index = 0; index < length; index++) frame[index] = index * 7 + sequence;
  frame.set([wantsAck ? 0x61 : 0x41, address.length === 8 ? 0x9c : 0x98, sequence, ...pan, ...address]);
  return frame;
}

function open(board: Board): RadioPort {
  const port = board.radio ? board.radio() : skip("no radio");
  port.setAddress(0x1234, 0xa001);
  assertEqual(port.powerUp(CHANNEL, 0), Status.ok, "powerUp");
  return port;
}

function peerOf(bench: Bench, channel = CHANNEL): RadioPeer {
  return bench.radioPeer ? bench.radioPeer(channel) : skip("no radio peer");
}

async function send(board: Board, port: RadioPort, frame: Uint8Array): Promise<number> {
  assertEqual(port.send(frame, frame.length), Status.ok, "send");
  await pause(board, FRAME_US);
  return port.sendStatus;
}

async function hear(board: Board, peer: RadioPeer, frames: Uint8Array[]): Promise<void> {
  for (const frame of frames) {
    await pause(board, 100);
    peer.send(frame, false);
    await pause(board, FRAME_US);
  }
}

function sequencesIn(port: RadioPort): number[] {
  const buffer = new Uint8Array(RadioLimits.longestFrame);
  const sequences: number[] = [];
  while (port.receive(buffer) > 0) sequences.push(buffer[2]);
  return sequences;
}

const sequencesAt = (peer: RadioPeer): number[] => peer.received.map(({ frame }) => frame[2]);

function sendingCases(rig: Rig): void {
  onBoard(rig, "radio: ends a send in a later turn, and tells if no acknowledgement came", async (board) => {
    const port = open(board);
    let calls = 0;
    port.setHandler(() => calls++);
    const frame = frameTo(PAN, EVERYONE, 1, false);
    assertEqual(port.send(frame, frame.length), Status.ok, "the first send");
    assertEqual(port.send(frame, frame.length), Status.wouldBlock, "a send during that");
    assertEqual(port.sendStatus, Status.wouldBlock, "the status meanwhile");
    assertEqual(calls, 0, "calls within send");
    await pause(board, FRAME_US);
    assertEqual(port.sendStatus, Status.ok, "a broadcast");
    assertEqual(calls, 1, "calls after it");
    assertEqual(
      await send(board, port, frameTo(PAN, STRANGER, 2, true)),
      Status.timedOut,
      "a frame for nobody",
    );
    port.close();
  });

  onBoard(rig, "radio: refuses what no radio can do, and all once it is down or closed", (board) => {
    const port = open(board);
    const frame = new Uint8Array(200);
    assertEqual(port.powerUp(CHANNEL, 0), Status.busy, "a second powerUp");
    for (const length of [2, 126, 10.5])
      assertEqual(port.send(frame, length), Status.invalidArgument, "length");
    assertEqual(port.send(new Uint8Array(5), 6), Status.invalidArgument, "a length beyond the buffer");
    port.powerDown();
    assertEqual(port.send(frame, 10), Status.hungUp, "send while down");
    for (const channel of [10, 27, 11.5])
      assertEqual(port.powerUp(channel, 0), Status.invalidArgument, "channel");
    port.close();
    port.close();
    assertEqual(port.powerUp(CHANNEL, 0), Status.closed, "powerUp");
    assertEqual(port.send(frame, 10), Status.closed, "send");
    assertEqual(port.receive(frame), Status.closed, "receive");
    open(board).close();
  });

  onBench(rig, "radio: sends a copy of the longest frame, on its own channel alone", async (board, bench) => {
    const [port, peer, neighbour] = [open(board), peerOf(bench), peerOf(bench, CHANNEL + 1)];
    const frame = frameTo(PAN, EVERYONE, 3, false, RadioLimits.longestFrame);
    const sent = [...frame];
    port.send(frame, frame.length);
    frame.fill(0);
    await pause(board, FRAME_US);
    assertEqual(peer.received.length, 1, "frames");
    assertElements([...peer.received[0].frame], sent, "the frame");
    assertEqual(neighbour.received.length, 0, "frames on the next channel");
    port.close();
  });

  onBench(rig, "radio: takes only the acknowledgement of its own frame", async (board, bench) => {
    const [port, peer] = [open(board), peerOf(bench)];
    peer.answer = () => Uint8Array.of(2, 0, 9);
    assertEqual(await send(board, port, frameTo(PAN, STRANGER, 9, true)), Status.ok, "with the right number");
    assertEqual(await send(board, port, frameTo(PAN, STRANGER, 8, true)), Status.timedOut, "with another");
    assertElements(sequencesIn(port), [], "frames received");
    port.close();
  });

  onBench(
    rig,
    "radio: sends nothing into a busy channel, and still gets what is on it",
    async (board, bench) => {
      const [port, peer] = [open(board), peerOf(bench)];
      peer.jam(3000);
      assertEqual(await send(board, port, frameTo(PAN, EVERYONE, 1, false)), Status.busy, "during noise");
      peer.send(frameTo(PAN, EVERYONE, 2, false, 100), false);
      await pause(board, 1000);
      assertEqual(await send(board, port, frameTo(PAN, EVERYONE, 3, false)), Status.busy, "during a frame");
      assertEqual(await send(board, port, frameTo(PAN, EVERYONE, 4, false)), Status.ok, "afterwards");
      assertElements(sequencesAt(peer), [4], "frames sent");
      assertElements(sequencesIn(port), [2], "frames received");
      port.close();
    },
  );
}

function receivingCases(rig: Rig): void {
  onBench(
    rig,
    "radio: receives a frame whole, with its strength, and calls the handler",
    async (board, bench) => {
      const [port, peer] = [open(board), peerOf(bench)];
      let calls = 0;
      port.setHandler(() => calls++);
      const frame = frameTo(PAN, SHORT, 5, false, RadioLimits.longestFrame);
      await hear(board, peer, [frame, frame]);
      const buffer = new Uint8Array(frame.length);
      assertEqual(calls, 2, "calls");
      assertEqual(port.receive(buffer), frame.length, "the length");
      assertElements([...buffer], [...frame], "the frame");
      assertBetween(port.signalDbm, -100, -10, "the strength");
      assertEqual(port.receive(new Uint8Array(124)), Status.overrun, "into a short buffer");
      assertEqual(port.receive(buffer), Status.wouldBlock, "after that");
      port.close();
    },
  );

  onBench(rig, "radio: takes and acknowledges only what is for it", async (board, bench) => {
    const [port, peer] = [open(board), peerOf(bench)];
    const long = [...port.eui64].reverse();
    await hear(board, peer, [
      frameTo(PAN, SHORT, 1, true),
      frameTo(PAN, STRANGER, 2, true),
      frameTo(PAN, long, 3, true),
      frameTo(PAN, [long[0] ^ 1, ...long.slice(1)], 4, true),
      frameTo([0x35, 0x12], SHORT, 5, true),
      frameTo(PAN, EVERYONE, 6, true),
      frameTo(EVERYONE, SHORT, 7, false),
      frameTo(PAN, long, 8, true).subarray(0, 12),
    ]);
    assertElements(sequencesIn(port), [1, 3, 6, 7], "frames received");
    assertElements(sequencesAt(peer), [1, 3], "acknowledgements");
    assertElements([...peer.received[0].frame], [2, 0, 1], "the first of them");
    for (const { gapUs } of peer.received)
      assertBetween(gapUs, 192, 512, "the wait before an acknowledgement");
    port.close();
  });

  onBench(
    rig,
    "radio: drops a damaged frame, and one that it has no room for, unacknowledged",
    async (board, bench) => {
      const [port, peer] = [open(board), peerOf(bench)];
      await pause(board, 100);
      peer.send(frameTo(PAN, SHORT, 99, true), true);
      await pause(board, FRAME_US);
      for (let sequence = 0; sequence < 40; sequence++)
        await hear(board, peer, [frameTo(PAN, SHORT, sequence, true)]);
      const received = sequencesIn(port);
      assertElements(received.slice(0, 4), [0, 1, 2, 3], "the first frames");
      assertElements(sequencesAt(peer), received, "acknowledgements");
      port.close();
    },
  );

  onBench(
    rig,
    "radio: is deaf and silent while it is down, and comes up on another channel",
    async (board, bench) => {
      const [port, peer, other] = [open(board), peerOf(bench), peerOf(bench, 26)];
      await hear(board, peer, [frameTo(PAN, SHORT, 1, false)]);
      port.send(frameTo(PAN, EVERYONE, 2, false), 20);
      port.powerDown();
      await hear(board, peer, [frameTo(PAN, SHORT, 3, true)]);
      assertEqual(port.powerUp(26, 0), Status.ok, "powerUp");
      await hear(board, other, [frameTo(PAN, SHORT, 4, true)]);
      assertEqual(await send(board, port, frameTo(PAN, EVERYONE, 5, false)), Status.ok, "a send");
      assertElements(sequencesIn(port), [4], "frames received");
      assertElements(sequencesAt(peer), [], "frames on the old channel");
      assertElements(sequencesAt(other), [4, 5], "frames on the new one");
      port.close();
    },
  );
}

export function radioSuite(rig: Rig): void {
  sendingCases(rig);
  receivingCases(rig);
}
