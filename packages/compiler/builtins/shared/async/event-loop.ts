import { collectIfDue, exit } from "solder:intrinsics";
import { system } from "../system.js";
import { failUncaught } from "../uncaught.js";
import { isMainPending } from "./async-function.js";
import { isHeldByImmediate, runImmediates } from "./immediates.js";
import { runMicrotasks } from "./microtasks.js";
import { isHeldByTimer, nextDeadline, runTimers } from "./timers.js";

/** Node's status for a top-level `await` that can never settle. */
const UNSETTLED_STATUS = 13;

/** Runs deferred work or sleeps, and says whether the program goes on. */
function poll(): boolean {
  const board = system;
  if (board === undefined) return isHeldByImmediate();
  if (board.runDeferred()) {
    runMicrotasks();
    return true;
  }
  if (isHeldByImmediate()) return true;
  if (!isHeldByTimer() && !board.isHeld()) return false;
  // No work is waiting now. After a collection, some may be.
  if (!collectIfDue()) board.idle(nextDeadline());
  return true;
}

function runAll(): void {
  runMicrotasks();
  while (poll()) {
    runTimers();
    runImmediates();
  }
}

export function runEventLoop(): never {
  try {
    runAll();
  } catch (error) {
    failUncaught(error);
  }
  return exit(isMainPending ? UNSETTLED_STATUS : 0);
}
