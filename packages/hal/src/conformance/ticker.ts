import { assertBetween, assertElements } from "@solder-os/testing";
import type { Board } from "../board.js";
import { onBoard, pause, type Rig } from "./rig.js";

export function tickerSuite(rig: Rig, kind: "ticker" | "lowPowerTicker"): void {
  const open = (board: Board) => (kind === "ticker" ? board.ticker() : board.lowPowerTicker());

  onBoard(rig, `${kind}: counts at its rate, and keeps its count when started again`, async (board) => {
    const ticker = open(board);
    ticker.start(() => {});
    const first = ticker.read();
    const startUs = board.clock.nowUs();
    await pause(board, 10_000);
    ticker.start(() => {});
    const ticks = ((ticker.read() - first) & (-1 >>> (32 - ticker.bits))) >>> 0;
    const expected = Math.floor(((board.clock.nowUs() - startUs) * ticker.frequencyHz) / 1_000_000);
    ticker.close();
    assertBetween(ticks, expected - (expected >> 4) - 2, expected + (expected >> 4) + 2, "ticks");
  });

  onBoard(rig, `${kind}: an alarm rings once, and not when cancelled or after a new start`, async (board) => {
    const ticker = open(board);
    let rings = 0;
    const ring = (): void => {
      rings = (rings + 1) | 0;
    };
    const counts: number[] = [];
    ticker.start(ring);
    for (const step of ["ring", "cancel", "start"]) {
      const due = ticker.read() + Math.floor(ticker.frequencyHz / 200);
      ticker.setAlarm((due & (-1 >>> (32 - ticker.bits))) >>> 0);
      if (step === "cancel") ticker.cancelAlarm();
      if (step === "start") ticker.start(ring);
      await pause(board, 8000);
      counts.push(rings);
    }
    ticker.close();
    assertElements(counts, [1, 1, 1], "rings");
  });
}
