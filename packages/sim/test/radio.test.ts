import { radioSuite } from "@solder-os/hal/conformance";
import { describe, expect, test } from "vitest";
import { Machine, modelRig, RadioMedium, RadioPeer, SimulatedRadio, VirtualTime } from "../src/index.js";
import { referenceBoard } from "./reference-board.js";

describe("SimulatedRadio", () => {
  const createModel = () => new Machine({ pins: [..."ABCDEF"], interruptCount: 1, clockHz: () => 1e6 });
  const createBoard = (...args) =>
    Object.assign(referenceBoard(...args), {
      radio: () => new SimulatedRadio(args[2].air, Uint8Array.of(2, 1, 2, 3, 4, 5, 6, 7)),
    });
  radioSuite(modelRig(createModel, createBoard));
});

describe("the medium", () => {
  function inLine(options) {
    const time = new VirtualTime();
    const medium = new RadioMedium(time, { range: 10, ...options });
    const [left, middle, right] = [0, 10, 20].map((x) => new RadioPeer(medium, 11, { x, y: 0 }));
    return { time, left, middle, right };
  }
  const frame = new Uint8Array(42);

  test("carries a frame as far as its range, in 32 µs a byte", () => {
    const { time, left, middle, right } = inLine();
    left.send(frame);
    time.advance(1599e3);
    expect(middle.received).toHaveLength(0);
    time.advance(1e3);
    expect([left, middle, right].map((peer) => peer.received.length)).toEqual([0, 1, 0]);
  });

  test.for([
    [1599e3, 0],
    [1601e3, 2],
  ])("of two frames from hidden senders, %i ns apart, delivers %i", ([gapNs, count]) => {
    const { time, left, middle, right } = inLine();
    left.send(frame);
    time.advance(gapNs);
    right.send(frame);
    time.advance(1e7);
    expect(middle.received).toHaveLength(count);
  });

  test("loses its share of frames, at each receiver apart", () => {
    const { time, left, middle, right } = inLine({ loss: 0.25 });
    for (let index = 0; index < 1000; index++) {
      middle.send(Uint8Array.of(index, index >> 8, 0));
      time.advance(1e6);
    }
    const [first, second] = [left, right].map((peer) => peer.received.map((each) => each.frame.join()));
    expect(first.length / 1000).toBeCloseTo(0.75, 1);
    expect(first.filter((each) => second.includes(each)).length / 1000).toBeCloseTo(0.5625, 1);
  });
});
