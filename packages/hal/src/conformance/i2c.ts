import { assertBetween, assertElements, assertEqual } from "@solder-os/testing";
import type { I2cPins } from "../i2c.js";
import { Status } from "../status.js";
import { onBench, type Rig } from "./rig.js";

export function i2cSuite(rig: Rig, pins: I2cPins): void {
  const none = new Uint8Array(0);

  for (const length of [0, 1, 2, 3, 40]) {
    onBench(rig, `i2c: writes, then reads ${length} bytes after a repeated start`, (board, bench) => {
      const replies = Array.from({ length }, (_, index) => (index * 37 + 0x81) & 0xff);
      const log = bench.i2cTarget(pins, { address: 80, replies, stretchUs: 30 });
      const rx = new Uint8Array(length);
      const tx = Uint8Array.of(1, 254);
      bench.placeInFlash(tx);
      assertEqual(board.i2c(pins).transfer(80, tx, rx), Status.ok, "transfer");
      bench.wait(100);
      assertElements(rx, replies, "read");
      const reads = length > 0 ? ["R80", ...replies.map(() => "read")] : [];
      assertElements(log, ["W80", "1", "254", ...reads, "stop"], "bus");
    });
  }

  onBench(rig, "i2c: tells a missing device from a refused byte, and recovers", (board, bench) => {
    const log = bench.i2cTarget(pins, { address: 80, accepts: 1, replies: [9] });
    const port = board.i2c(pins);
    assertBetween(port.configure(400_000), 200_000, 400_000, "rate");
    assertEqual(port.transfer(128, Uint8Array.of(1), none), Status.invalidArgument, "wide address");
    assertEqual(port.transfer(81, Uint8Array.of(1), none), Status.noDevice, "missing device");
    assertEqual(port.transfer(80, Uint8Array.of(1, 2, 3), none), Status.ioError, "refused byte");
    assertEqual(port.transfer(80, none, new Uint8Array(1)), Status.ok, "read");
    assertEqual(port.transfer(80, none, none), Status.ok, "probe");
    bench.wait(100);
    assertEqual(log.join(" "), "W81 stop W80 1 2 stop R80 read stop W80 stop", "bus");
  });

  onBench(rig, "i2c: gives up when the clock stays low", (board, bench) => {
    bench.i2cTarget(pins, { address: 80 });
    const port = board.i2c(pins);
    bench.drive(pins.scl, false);
    assertEqual(port.transfer(80, Uint8Array.of(1), none), Status.timedOut, "transfer");
  });
}
