// What `@solder-os/board/system` is in firmware and on a model. The calls that are marked pure run at start-up, and
// the bundler drops each one whose result the app does not use.

import type { Board, Bus, HeapStatistics, Processor, ResetReason } from "@solder-os/hal";
import { Ending, FaultRecord, type RetainedMemory } from "./fault-record.js";
import { resetChip } from "./reset-chip.js";

interface Faults {
  addFaultHandler(handler: () => void): void;
  setFaultRecorder(recorder: { begin(): void; write(byte: number): void; end(): void }): void;
  flushConsole(): void;
}

declare const __native: Bus & Processor & RetainedMemory & Faults & { heapStatistics(): HeapStatistics };

function startRecording(): FaultRecord {
  const started = new FaultRecord(__native);
  __native.setFaultRecorder({
    begin: () => started.clear(),
    write: (byte) => started.append(byte),
    end() {
      started.seal(started.resetsOnFault ? Ending.resetAfterFault : Ending.halted);
      if (started.resetsOnFault) resetChip();
    },
  });
  return started;
}

const record = /* @__PURE__ */ startRecording();

/** The report of the fault that ended the last run, if one did. */
export const lastFault: string | undefined = /* @__PURE__ */ record.previousReport();

/** For `solder build`, which makes `resetReason` of it. */
export function resetReasonOf(board: Board): ResetReason {
  // Asked in any case, since that clears the chip's flags.
  const reason = board.resetReason?.() ?? "unknown";
  if (record.previousEnding === Ending.resetAfterFault) return "fault";
  return record.previousEnding === Ending.reset ? "software" : reason;
}

/** Waits for the console's output, and resets the chip. */
export function reset(): never {
  __native.disableInterrupts();
  __native.flushConsole();
  record.seal(Ending.reset);
  return resetChip();
}

/** Runs the handler first on any fault. It must not allocate or throw. */
export function onFault(handler: () => void): void {
  __native.addFaultHandler(handler);
}

/** Chooses whether a fault resets the chip, or halts it. */
export function resetOnFault(enabled: boolean): void {
  record.resetsOnFault = enabled;
}

/** Collects and compacts the heap, and tells its state. */
export function heapStatistics(): HeapStatistics {
  return __native.heapStatistics();
}
