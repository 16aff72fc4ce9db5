import { assertBetween, assertElements, assertEqual, skip } from "@solder-os/testing";
import { Status } from "../status.js";
import { onBench, onBoard, pause, type Rig } from "./rig.js";

export function clockSuite(rig: Rig): void {
  onBoard(rig, "clock: alarms ring in order, never early, and not once cancelled", async (board) => {
    const rung: number[] = [];
    const startUs = board.clock.nowUs();
    const alarms = [3000, 1000, 2000, 1000].map((delayUs, id) => {
      const alarm = board.clock.createAlarm(() =>
        rung.push(board.clock.nowUs() >= startUs + delayUs ? id : -1),
      );
      alarm.set(startUs + delayUs);
      return alarm;
    });
    alarms[2].cancel();
    await pause(board, 4000);
    assertElements(rung, [1, 3, 0], "alarms rung");
  });

  onBench(rig, "clock: keeps true time", async (board, bench) => {
    const startUs = bench.nowUs();
    await pause(board, 100_000);
    assertBetween(bench.nowUs() - startUs, 99_900, 101_000, "µs taken");
  });
}

export function dispatcherSuite(rig: Rig): void {
  onBoard(rig, "dispatcher: tasks run later, once, in the order of posting", async (board) => {
    const ran: number[] = [];
    const tasks = [0, 1, 2].map((id) => board.dispatcher.createTask(() => ran.push(id)));
    assertElements(
      [2, 1, 0, 2].map((id) => tasks[id].post()),
      [true, true, true, false],
      "posted",
    );
    tasks[1].cancel();
    assertEqual(ran.length, 0, "tasks run at once");
    await pause(board, 5000);
    assertElements(ran, [2, 0], "tasks run");
  });
}

export function powerSuite(rig: Rig): void {
  onBoard(rig, "power: locks nest, and an unlock without a lock is refused", (board) => {
    const power = board.power();
    const before = power.canDeepSleep();
    power.lockDeepSleep();
    power.lockDeepSleep();
    assertEqual(power.unlockDeepSleep(), Status.ok, "unlock");
    assertEqual(power.canDeepSleep(), false, "deep sleep under a lock");
    assertEqual(power.unlockDeepSleep(), Status.ok, "unlock");
    assertEqual(power.canDeepSleep(), before, "deep sleep afterwards");
    if (before) assertEqual(power.unlockDeepSleep(), Status.invalidArgument, "spare unlock");
  });

  onBench(rig, "power: sleeps until the low-power ticker rings", (board, bench) => {
    if (!board.has("lowPowerTicker")) skip("the chip has no low-power ticker");
    const ticker = board.lowPowerTicker();
    let rung = false;
    ticker.start(() => {
      rung = true;
    });
    const startUs = bench.nowUs();
    ticker.setAlarm((ticker.read() + Math.floor(ticker.frequencyHz / 50)) % 2 ** ticker.bits);
    for (let sleeps = 0; sleeps < 10 && !rung; sleeps++) board.power().sleep();
    assertEqual(rung, true, "rung");
    assertBetween(bench.nowUs() - startUs, 19_000, 31_000, "µs asleep");
  });
}

export function watchdogSuite(rig: Rig): void {
  onBoard(rig, "watchdog: refuses a timeout out of range", (board) => {
    const watchdog = board.watchdog();
    assertEqual(watchdog.start(0), Status.invalidArgument, "0 ms");
    assertEqual(watchdog.start(watchdog.maximumTimeoutMs + 1), Status.invalidArgument, "too long");
  });

  onBench(rig, "watchdog: resets the chip only when the kicks stop", (board, bench) => {
    const resets = bench.recordResets();
    const watchdog = board.watchdog();
    const timeoutMs = watchdog.start(100);
    assertBetween(timeoutMs, 100, 199, "timeout");
    assertEqual(watchdog.start(100), Status.busy, "second start");
    for (let kick = 0; kick < 4; kick++) {
      bench.wait(90_000);
      watchdog.kick();
    }
    assertEqual(resets.length, 0, "resets while kicked");
    bench.wait(timeoutMs * 1100);
    assertElements(resets, ["watchdog"], "resets");
  });
}

export function rtcSuite(rig: Rig): void {
  onBoard(rig, "rtc: counts on across a leap day, a new year and 2038", async (board) => {
    for (const seconds of [951_782_399, 1_704_067_199, 2_147_483_647, 4_102_444_000]) {
      assertEqual(board.rtc().write(seconds), Status.ok, "write");
      await pause(board, 2_100_000);
      assertBetween(board.rtc().read() - seconds, 2, 3, `seconds after ${seconds}`);
    }
    assertEqual(board.rtc().isSet(), true, "isSet");
    assertEqual(board.rtc().write(-1), Status.invalidArgument, "a negative time");
  });
}
