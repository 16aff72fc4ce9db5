import { assertBetween, assertElements, assertEqual, skip } from "@solder-os/testing";
import type { Board } from "../board.js";
import { type CanFrame, type CanMode, type CanPins, type CanPort, createCanFrame } from "../can.js";
import { Status } from "../status.js";
import { type Bench, type CanPeer, onBench, onBoard, pause, type Rig } from "./rig.js";

const BIT_RATE = 500_000;
/** More than the longest frame takes. */
const FRAME_US = 400;

function frameOf(id: number, isExtended: boolean, bytes: readonly number[]): CanFrame {
  const data = new Uint8Array(8);
  data.set(bytes);
  return { id, isExtended, isRemote: false, length: bytes.length, data };
}

function samples(): CanFrame[] {
  const remote = frameOf(0x2a5, false, []);
  remote.isRemote = true;
  // The identifiers fall, so a controller that sent by priority would change the order.
  return [
    frameOf(0x7ff, false, [0x80, 1, 2, 0xff, 4, 5, 6, 0xf7]),
    frameOf(0x1abc_def1, true, [9, 8, 7, 6, 5]),
    remote,
    frameOf(0, false, []),
  ];
}

function textOf({ id, isExtended, isRemote, length, data }: CanFrame): string {
  const bytes = isRemote ? `remote ${length}` : data.subarray(0, length).join(",");
  return `${id}${isExtended ? " extended" : ""}: ${bytes}`;
}

function drain(port: CanPort): string[] {
  const texts: string[] = [];
  const frame = createCanFrame();
  for (let status = port.receive(frame); status !== Status.wouldBlock; status = port.receive(frame))
    texts.push(status === Status.ok ? textOf(frame) : `status ${status}`);
  return texts;
}

export function canSuite(rig: Rig, pins: CanPins): void {
  const open = (board: Board, mode: CanMode): CanPort => {
    const port = board.can ? board.can(pins) : skip("no CAN");
    assertEqual(port.configure(BIT_RATE, mode), Status.ok, "configure");
    return port;
  };
  const peerOf = (bench: Bench): CanPeer => (bench.canPeer ? bench.canPeer(BIT_RATE) : skip("no CAN peer"));

  onBoard(rig, "can: hears its own frames in loopback, and calls the handler", async (board) => {
    const port = open(board, "loopback");
    let calls = 0;
    port.setHandler(() => {
      calls = (calls + 1) | 0;
    });
    for (const frame of samples()) {
      assertEqual(port.send(frame), Status.ok, "send");
      await pause(board, FRAME_US);
    }
    assertElements(drain(port), samples().map(textOf), "frames");
    assertBetween(calls, 4, 8, "calls");
    port.close();
    assertEqual(port.send(createCanFrame()), Status.closed, "after close");
  });

  onBoard(rig, "can: refuses what the bus cannot carry", (board) => {
    const port = open(board, "loopback");
    const long = frameOf(1, false, []);
    long.length = 9;
    for (const frame of [
      frameOf(0x800, false, []),
      frameOf(0x2000_0000, true, []),
      frameOf(-1, true, []),
      long,
    ])
      assertEqual(port.send(frame), Status.invalidArgument, "send");
    assertEqual(port.configure(1_000_001, "normal"), Status.invalidArgument, "too fast");
    assertEqual(port.configure(999_983, "normal"), Status.unsupported, "inexact");
    assertEqual(
      port.setFilters([{ id: 0x800, mask: 0, isExtended: false }]),
      Status.invalidArgument,
      "filter",
    );
    port.close();
  });

  onBench(rig, "can: sends to another node, in order", (board, bench) => {
    const peer = peerOf(bench);
    const port = open(board, "normal");
    for (const frame of samples()) while (port.send(frame) === Status.wouldBlock) bench.wait(FRAME_US);
    bench.wait(4 * FRAME_US);
    assertElements(peer.received.map(textOf), samples().map(textOf), "frames");
    assertEqual(port.isSending(), false, "sending");
  });

  onBench(rig, "can: receives what its filters pass, even when silent", (board, bench) => {
    const peer = peerOf(bench);
    const port = open(board, "silent");
    const hear = (): string[] => {
      for (const frame of samples()) peer.send(frame);
      bench.wait(5 * FRAME_US);
      return drain(port);
    };
    const all = samples().map(textOf);
    assertElements(hear(), all, "with no filter");
    const filters = [
      { id: 0x200, mask: 0x700, isExtended: false },
      { id: 0xf1, mask: 0xff, isExtended: true },
    ];
    assertEqual(port.setFilters(filters), Status.ok, "setFilters");
    assertElements(hear(), all.slice(1, 3), "with two");
    assertEqual(port.setFilters([{ id: 0, mask: 0, isExtended: true }]), Status.ok, "setFilters");
    assertElements(hear(), all.slice(1, 2), "only extended");
    assertEqual(port.send(createCanFrame()), Status.unsupported, "send");
  });

  onBench(rig, "can: keeps the oldest frames, and tells where it lost the rest", (board, bench) => {
    const peer = peerOf(bench);
    const port = open(board, "normal");
    const count = 100;
    for (let id = 0; id < count; id++) peer.send(frameOf(id, false, []));
    bench.wait(count * FRAME_US);
    const texts = drain(port);
    assertEqual(texts.pop() ?? "", `status ${Status.overrun}`, "the last");
    assertBetween(texts.length, 3, count - 1, "frames kept");
    assertElements(
      texts,
      texts.map((_, id) => `${id}: `),
      "frames",
    );
  });

  onBench(rig, "can: alone on the bus, it turns passive and keeps trying until aborted", (board, bench) => {
    const port = open(board, "normal");
    assertEqual(port.send(frameOf(1, false, [1])), Status.ok, "send");
    bench.wait(20 * FRAME_US);
    assertEqual(port.isSending(), true, "sending");
    assertEqual(port.errors().state, "passive", "state");
    assertEqual(port.errors().transmit, 128, "errors");
    port.abort();
    bench.wait(FRAME_US);
    assertEqual(port.isSending(), false, "after the abort");
  });
}
