import type { System } from "@solder-os/hal";
import {
  type Clock,
  type Dispatcher,
  type HardwareTicker,
  type Interrupts,
  type LockWatcher,
  type PowerPort,
  type SerialPort,
  Status,
} from "@solder-os/hal";
import { AlarmList } from "./alarm-list.js";
import { type DeepSleep, Power } from "./power.js";
import { TaskQueue } from "./task-queue.js";
import { Uptime } from "./uptime.js";

/** At ten cycles each, they last over 50 ms on the fastest core, which is six bytes at 1,200 baud. */
const MOST_CONSOLE_POLLS = 1 << 20;

/** Makes a board's clock, dispatcher and sleep out of one hardware ticker. There is no periodic tick. */
export class TicklessSystem implements System {
  readonly #interrupts: Interrupts;
  readonly #console: SerialPort;
  readonly #uptime: Uptime;
  readonly #alarms: AlarmList;
  readonly #tasks: TaskQueue;
  readonly #power: Power;
  #tasksGoFirst = false;
  #limitsConsole = false;
  #isConsoleStuck = false;

  /** Starts the ticker, which must count at 1 MHz. The console must be configured already. */
  constructor(interrupts: Interrupts, ticker: HardwareTicker, console: SerialPort) {
    this.#interrupts = interrupts;
    this.#console = console;
    this.#uptime = new Uptime(ticker, interrupts);
    this.#alarms = new AlarmList(this.#uptime);
    this.#tasks = new TaskQueue(interrupts);
    this.#power = new Power(interrupts, this.#uptime);
    this.#uptime.start();
  }

  get clock(): Clock {
    return this.#alarms;
  }

  get dispatcher(): Dispatcher {
    return this.#tasks;
  }

  /** Drivers lock it while they need a fast clock, whether or not deep sleep is enabled. */
  get power(): PowerPort {
    return this.#power;
  }

  /** From now on, the event loop and `power.sleep` sleep this way whenever no lock is held. */
  enableDeepSleep(deepSleep: DeepSleep): void {
    this.#power.deepSleep = deepSleep;
  }

  watchLocks(watcher: LockWatcher): void {
    this.#power.watchLocks(watcher);
  }

  /**
   * From now on, output is dropped once the console has taken nothing in a million polls, until it takes a byte again.
   * Not for use in QEMU, whose console rightly waits for as long as nobody reads the emulator's output.
   */
  limitConsoleWaits(): void {
    this.#limitsConsole = true;
  }

  write(byte: number): void {
    for (let polls = 0; this.#console.writeByte(byte) === Status.wouldBlock; polls = (polls + 1) | 0) {
      if (this.#givesUp(polls)) return;
    }
    this.#isConsoleStuck = false;
  }

  flush(): void {
    for (let polls = 0; !this.#console.isDrained(); polls = (polls + 1) | 0) {
      if (this.#givesUp(polls)) return;
    }
  }

  now(): number {
    return this.#uptime.nowUs();
  }

  startedAtMs(): number {
    return this.#alarms.startedAtMs;
  }

  /** Tasks and alarms take turns, so that a flood of one cannot starve the other. */
  runDeferred(): boolean {
    const tasksGoFirst = this.#tasksGoFirst;
    this.#tasksGoFirst = false;
    if (tasksGoFirst && this.#tasks.runNext()) return true;
    if (this.#alarms.ringNext()) {
      this.#tasksGoFirst = true;
      return true;
    }
    return this.#tasks.runNext();
  }

  isHeld(): boolean {
    return this.#tasks.held || !this.#tasks.empty || this.#alarms.nextTimeUs !== undefined;
  }

  idle(deadline: number | undefined): void {
    const alarmUs = this.#alarms.nextTimeUs;
    const wakeUs =
      deadline === undefined || (alarmUs !== undefined && alarmUs < deadline) ? alarmUs : deadline;
    // Unmasked, an interrupt could post a task between the test and the sleep, and we would sleep on it.
    // Masked, that interrupt stays pending, which ends the sleep at once; its handler runs at `restore`.
    const state = this.#interrupts.mask();
    if (this.#tasks.empty) this.#power.sleepUntil(wakeUs);
    this.#interrupts.restore(state);
  }

  #givesUp(polls: number): boolean {
    if (this.#limitsConsole && polls === MOST_CONSOLE_POLLS) this.#isConsoleStuck = true;
    return this.#isConsoleStuck;
  }
}
