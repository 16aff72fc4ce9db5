import { assertBetween, assertEqual, skip } from "@solder-os/testing";
import { Status } from "../status.js";
import { onBench, type Rig } from "./rig.js";

const SETTLING_US = 20;

export function analogOutSuite(rig: Rig, pin: string): void {
  onBench(rig, "analogOut: starts at zero, follows its value, and can be opened again", (board, bench) => {
    if (!board.analogOut || !bench.millivolts) return skip("no analog output");
    const port = board.analogOut(pin);
    const step = port.fullScaleMillivolts / (1 << port.bits);
    for (const value of [0, 1000, 0x8000, 0xffff]) {
      if (value > 0) assertEqual(port.write(value), Status.ok, "write");
      bench.wait(SETTLING_US);
      const expected = (value * port.fullScaleMillivolts) / 0xffff;
      assertBetween(
        bench.millivolts(pin),
        expected - 2 * step,
        expected + 2 * step,
        `millivolts at ${value}`,
      );
    }
    for (const value of [-1, 0.5, 0x1_0000]) assertEqual(port.write(value), Status.invalidArgument, "write");
    port.close();
    assertEqual(port.write(0), Status.closed, "after close");
    board.analogOut(pin);
    bench.wait(SETTLING_US);
    assertBetween(bench.millivolts(pin), 0, step, "millivolts when opened again");
  });
}
