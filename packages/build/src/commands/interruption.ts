import { statusForSignal } from "../run.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs a command that must tidy up when this process is told to stop, and resolves with its status. */
export async function untilInterrupted(command: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const stopper = new AbortController();
  const stopFor = (signal: NodeJS.Signals): void => stopper.abort(statusForSignal(signal));
  for (const signal of STOP_SIGNALS) process.once(signal, stopFor);
  try {
    return await command(stopper.signal);
  } catch (error) {
    if (stopper.signal.aborted) return stopper.signal.reason;
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stopFor);
  }
}
