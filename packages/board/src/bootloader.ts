import type { Board, WatchdogPort } from "@solder-os/hal";
import { restart, restartAt } from "@solder-os/targets-cortex-m/hand-over";
import { findApp, type UpdatePlan } from "./slots.js";

/** `board.has` would bring the names of all peripherals. */
function watchdogOf(board: Board): WatchdogPort | undefined {
  try {
    return board.watchdog();
  } catch {
    return undefined;
  }
}

/** The whole of the bootloader's program. It returns only if there is no app. */
export function runBootloader(board: Board, plan: UpdatePlan): void {
  // An nRF52's watchdog runs on through the app's reset. Opening one also hands the cause of that reset over.
  const watchdog = watchdogOf(board);
  const kick = (): void => watchdog?.kick();
  let app: number | undefined;
  try {
    app = findApp(board, plan, kick);
  } catch {
    console.log("Bootloader: the flash has failed. Trying again");
    restart();
  }
  kick();
  if (app !== undefined) restartAt(app);
  console.log("Bootloader: neither slot holds a valid image");
}
