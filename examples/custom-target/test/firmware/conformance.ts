import { board } from "@solder-os/board";
import {
  boardRig,
  clockSuite,
  dispatcherSuite,
  gpioSuite,
  powerSuite,
  serialSuite,
} from "@solder-os/hal/conformance";
import { assertBetween, assertThrows, test } from "@solder-os/testing";

const rig = boardRig(board);
clockSuite(rig);
dispatcherSuite(rig);
powerSuite(rig);
// QEMU's inputs do not follow their pulls. port.test.ts finds those in its trace.
gpioSuite(rig, "PB0", { pulls: false });
serialSuite(rig, { tx: "PD3", rx: "PD2" });

test("alarms: are on time, also several laps of the counter away", async () => {
  for (const delayUs of [100, 30_000, 2_000_000]) {
    const dueUs = board.clock.nowUs() + delayUs;
    await new Promise<void>((resolve) => board.clock.createAlarm(() => resolve()).set(dueUs));
    assertBetween(board.clock.nowUs() - dueUs, 0, 20_000, "µs late");
  }
});

test("refusals: name the pin or the UART", () => {
  assertThrows(() => board.pin("PG2"), "PG2");
  assertThrows(() => board.serial({ tx: "PA1", rx: "PA0" }), "UART0 is in use");
  assertThrows(() => board.serial({ tx: "PB0", rx: "PD2" }), "PA1, PD3, PG1");
  assertThrows(() => board.serial({ tx: "PD3", rx: "PG0" }), "PD2");
});
