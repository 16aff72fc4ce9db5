import type { Board } from "@solder-os/hal";
import { restart, restartAt } from "@solder-os/targets-cortex-m/hand-over";
import { findApp, type UpdatePlan } from "./slots.js";

/** The whole of the bootloader's program. It returns only if there is no app. */
export function runBootloader(board: Board, plan: UpdatePlan): void {
  // An nRF52's watchdog runs on through the app's reset. Opening one also hands the cause of that reset over.
  const watchdog = board.has("watchdog") ? board.watchdog() : undefined;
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
