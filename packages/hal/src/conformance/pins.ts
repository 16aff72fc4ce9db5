import { assertBetween, assertElements, assertEqual, assertThrows } from "@solder-os/testing";
import { Status } from "../status.js";
import { Notes } from "./notes.js";
import { onBench, onBoard, type Rig } from "./rig.js";

const Seen = { rise: 0, fall: 1, end: 2 } as const;

/**
 * Nothing else may be wired to the pin, here or in the suites below. `pulls: false` is for an emulator whose inputs
 * do not follow their pull resistors.
 */
export function gpioSuite(rig: Rig, name: string, { pulls = true }: { pulls?: boolean } = {}): void {
  onBoard(rig, `gpio: an output reads what it drives${pulls ? ", and an input its pull" : ""}`, (board) => {
    const pin = board.pin(name);
    pin.configureOutput(true, "push-pull");
    assertEqual(pin.read(), true, "high output");
    pin.write(false);
    assertEqual(pin.read(), false, "low output");
    if (pulls) {
      pin.configureInput("up");
      assertEqual(pin.read(), true, "pulled up");
      pin.configureInput("down");
      assertEqual(pin.read(), false, "pulled down");
    }
    pin.disconnect();
    assertThrows(() => board.pin("nowhere"), "nowhere");
  });

  onBench(rig, "gpio: an output starts without a glitch, and an open drain lets go", (board, bench) => {
    const pin = board.pin(name);
    pin.configureInput("up");
    const edges = bench.recordEdges(name);
    pin.configureOutput(true, "push-pull");
    assertEqual(edges.length, 0, "edges");
    pin.configureOutput(false, "open-drain");
    assertEqual(bench.level(name), false, "low open drain");
    pin.write(true);
    bench.drive(name, false);
    assertEqual(pin.read(), false, "held low from outside");
    bench.drive(name, undefined);
    pin.disconnect();
    assertEqual(bench.level(name), undefined, "disconnected");
  });
}

export function pinInterruptSuite(rig: Rig, name: string): void {
  onBench(rig, "pinInterrupt: reports just the watched edges, until it is closed", (board, bench) => {
    const input = board.pinInterrupt(name, "down");
    const seen = new Notes();
    input.setHandler((rising) => seen.add(rising ? Seen.rise : Seen.fall));
    const pulse = (): void => {
      for (const level of [true, false]) {
        bench.drive(name, level);
        bench.wait(100);
        assertEqual(input.read(), level, "level");
      }
      seen.add(Seen.end);
    };
    pulse();
    for (const edges of [1, 2, 3]) {
      input.watch((edges & 1) !== 0, (edges & 2) !== 0);
      pulse();
    }
    input.close();
    bench.drive(name, true);
    bench.wait(100);
    assertEqual(seen.all.map((each) => "rf."[each]).join(""), ".r.f.rf.", "edges");
  });
}

export function analogInSuite(rig: Rig, name: string): void {
  onBench(rig, "analogIn: reads a voltage to within 1% of full scale", (board, bench) => {
    const input = board.analogIn(name);
    for (const share of [0, 0.25, 0.9, 0.5]) {
      bench.setMillivolts(name, input.fullScaleMillivolts * share);
      assertBetween(input.read(), Math.max(0, 65_535 * (share - 0.01)), 65_535 * (share + 0.01), "reading");
    }
    input.close();
    assertEqual(input.read(), Status.closed, "after close");
  });
}

export function pwmSuite(rig: Rig, name: string): void {
  onBench(rig, "pwm: makes the period and the pulse, and steady levels", (board, bench) => {
    const pwm = board.pwm(name);
    const edges = bench.recordEdges(name);
    for (const [periodUs, pulseUs] of [
      [100, 25],
      [20_000, 1500],
      [1000, 0],
      [1000, 1000],
    ]) {
      assertEqual(pwm.set(periodUs, pulseUs), Status.ok, "set");
      assertEqual(pwm.set(100, 101), Status.invalidArgument, "a pulse longer than its period");
      bench.wait(41_000);
      const settled = edges.length;
      bench.wait(periodUs * 3);
      if (pulseUs % periodUs === 0) {
        assertElements([edges.length, bench.level(name)], [settled, pulseUs > 0], "edges and level");
        continue;
      }
      // By their times, since a collection may have made the wait longer.
      const fresh = edges.slice(settled);
      const inThree = fresh.filter(({ timeUs }) => timeUs <= fresh[0].timeUs + periodUs * 3);
      assertBetween(inThree.length, 5, 7, "edges in three periods");
      const [rise, fall, next] = edges.slice(edges[settled].level ? settled : settled + 1);
      assertBetween(next.timeUs - rise.timeUs, periodUs * 0.99, periodUs * 1.01, "period");
      assertBetween(fall.timeUs - rise.timeUs, pulseUs * 0.96, pulseUs * 1.04, "pulse");
    }
    pwm.close();
    assertEqual(bench.level(name), undefined, "after close");
  });
}
