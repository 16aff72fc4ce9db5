import type { InterruptPriority } from "./interrupts.js";
import type { LockWatcher } from "./power.js";

/** What the compiler's event loop, `console` and standard timers need from a board. */
export interface System {
  /** Sends a byte of console output. Allocates nothing, and works with interrupts masked. */
  write(byte: number): void;
  /** Waits until all output has left the chip, under the same rules as `write`. */
  flush(): void;
  /** Whole microseconds since start-up. */
  now(): number;
  /** The date at start-up, in milliseconds since 1970, from which `Date` counts. */
  startedAtMs?(): number;
  /** Runs one piece of waiting work, and says whether there was one. */
  runDeferred(): boolean;
  /** Whether something other than a standard timer keeps the program running. */
  isHeld(): boolean;
  /** Sleeps until the deadline or an interrupt; not at all if work is waiting. May return early. */
  idle(deadline: number | undefined): void;
  /** For the simulator's power report. The locks that are held already are told at once, with no holder. */
  watchLocks?(watcher: LockWatcher): void;
}

/** The parts of a Cortex-M core that are instructions, not registers on the bus. */
export interface Processor {
  /** Makes the event loop run on this system. A board's module calls it once, before the app starts. */
  install(system: System): void;
  /** Sets PRIMASK, and returns its earlier value. */
  disableInterrupts(): number;
  restoreInterrupts(state: number): void;
  /** WFI. */
  waitForInterrupt(): void;
  /** DSB, then ISB. */
  synchronize(): void;
  inInterrupt(): boolean;
  setInterruptHandler(interrupt: number, handler: () => void): void;
  /** Tells the compiler that an interrupt has this priority, so that the stack's bound allows for nested handlers. */
  nestInterrupts?(priority: InterruptPriority): void;
  /** Clears the FPU's exception flags, and says whether the program uses the FPU at all. */
  clearFloatFlags?(): boolean;
}
