/** What `setTimeout` returns under the simulator. */
class Timer {
  held = true;
  dueUs = 0;

  constructor(
    readonly callback: () => void,
    readonly periodUs: number | undefined,
  ) {}

  ref(): this {
    this.held = true;
    return this;
  }

  unref(): this {
    this.held = false;
    return this;
  }

  hasRef(): boolean {
    return this.held;
  }
}

type Callback = (...args: unknown[]) => void;

/** The standard timers, on the board's clock as they are in firmware. */
export class VirtualTimers {
  readonly #nowUs: () => number;
  readonly #timers = new Set<Timer>();

  constructor(nowUs: () => number) {
    this.#nowUs = nowUs;
  }

  get held(): boolean {
    return [...this.#timers].some((timer) => timer.held);
  }

  get nextUs(): number | undefined {
    return this.#first()?.dueUs;
  }

  /** Runs the first timer if it is due, and says whether it was. */
  runNext(): boolean {
    const timer = this.#first();
    if (timer === undefined || timer.dueUs > this.#nowUs()) return false;
    this.#timers.delete(timer);
    if (timer.periodUs !== undefined) this.#start(timer, timer.periodUs);
    timer.callback();
    return true;
  }

  /** Replaces the globals, and returns a function that puts them back. */
  install(): () => void {
    const { setTimeout, setInterval, clearTimeout, clearInterval } = globalThis;
    const { now } = performance;
    const creator =
      (repeats: boolean) =>
      (callback: Callback, delayMs = 1, ...args: unknown[]) => {
        const delayUs = (delayMs >= 1 && delayMs <= 0x7fff_ffff ? Math.trunc(delayMs) : 1) * 1000;
        return this.#start(new Timer(() => callback(...args), repeats ? delayUs : undefined), delayUs);
      };
    const clear = (timer: Timer | NodeJS.Timeout | undefined): void => {
      if (timer instanceof Timer) this.#timers.delete(timer);
      else clearTimeout(timer);
    };
    Object.assign(globalThis, {
      setTimeout: creator(false),
      setInterval: creator(true),
      clearTimeout: clear,
      clearInterval: clear,
    });
    performance.now = () => this.#nowUs() / 1000;
    return () => {
      Object.assign(globalThis, { setTimeout, setInterval, clearTimeout, clearInterval });
      performance.now = now;
    };
  }

  #start(timer: Timer, delayUs: number): Timer {
    timer.dueUs = this.#nowUs() + delayUs;
    this.#timers.add(timer);
    return timer;
  }

  #first(): Timer | undefined {
    let first: Timer | undefined;
    for (const timer of this.#timers) if (first === undefined || timer.dueUs < first.dueUs) first = timer;
    return first;
  }
}
