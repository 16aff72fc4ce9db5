import { assertElements, assertEqual, skip } from "@solder-os/testing";
import type { Board } from "../board.js";
import type { PinGroup } from "../pin-group.js";
import { onBench, type Rig } from "./rig.js";

/** The last of the pins stays out of the group. */
export function pinGroupSuite(rig: Rig, allPins: readonly string[]): void {
  const pins = allPins.slice(0, -1);
  const outsider = allPins[pins.length];
  const open = (board: Board): PinGroup =>
    board.pinGroup ? board.pinGroup(pins) : skip("no groups of pins");
  const bitsOf = (value: number): boolean[] => pins.map((_, bit) => ((value >> bit) & 1) === 1);
  const values = [0, -1 >>> (32 - pins.length), ...pins.map((_, bit) => (1 << bit) >>> 0)];

  onBench(rig, "pinGroup: each bit drives its own pin, and no other", (board, bench) => {
    board.pin(outsider).configureOutput(true, "push-pull");
    const group = open(board);
    const levels = (): boolean[] => pins.map((pin) => bench.level(pin) === true);
    group.configureOutput(2, "push-pull");
    assertElements(levels(), bitsOf(2), "at the start");
    for (const value of values) {
      group.write(value);
      assertElements(levels(), bitsOf(value), `levels of ${value}`);
      assertEqual(group.read(), value, "read");
      assertEqual(bench.level(outsider) === true, true, "the other pin");
    }
    group.disconnect();
    assertEqual(bench.level(pins[0]) === undefined, true, "floating");
  });

  onBench(rig, "pinGroup: reads each pin as its bit", (board, bench) => {
    const group = open(board);
    group.configureInput("none");
    assertEqual(group.width, pins.length, "width");
    for (const value of values) {
      const bits = bitsOf(value);
      for (let bit = 0; bit < pins.length; bit++) bench.drive(pins[bit], bits[bit]);
      assertEqual(group.read(), value, "read");
    }
  });
}
