import type { Dispatcher, Task } from "../dispatcher.js";

const LONGEST_INTERVAL_MS = 0x7fff_ffff;

class StandardTask implements Task {
  readonly #callback: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(callback: () => void) {
    this.#callback = callback;
  }

  post(): boolean {
    if (this.#timer !== undefined) return false;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      const callback = this.#callback;
      callback();
    }, 0);
    return true;
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}

class StandardDispatcher implements Dispatcher {
  #holds = 0;
  #keepAlive: ReturnType<typeof setInterval> | undefined;

  createTask(callback: () => void): Task {
    return new StandardTask(callback);
  }

  hold(): void {
    if (this.#holds++ === 0) this.#keepAlive = setInterval(() => {}, LONGEST_INTERVAL_MS);
  }

  release(): void {
    if (--this.#holds === 0) clearInterval(this.#keepAlive);
  }
}

/** A dispatcher made of `setTimeout`. That allocates, so an interrupt handler cannot post its tasks. */
export const standardDispatcher: Dispatcher = /* @__PURE__ */ new StandardDispatcher();
