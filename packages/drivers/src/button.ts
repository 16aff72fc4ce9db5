import type { WaitOptions } from "@solder-os/events";
import type { Board, ButtonWiring, Dispatcher, PinInterrupt, Task } from "@solder-os/hal";
import { Timeout } from "@solder-os/timer";
import { checkInteger } from "./arguments.js";
import { DriverError } from "./error.js";
import { Waiter } from "./waiter.js";

export interface ButtonOptions {
  /** How long the contacts must be still before a change counts, up to 10000. Defaults to 20. */
  readonly debounceMs?: number;
  /** Called in the main program. It keeps the program running until the button is closed. */
  readonly onChange?: (pressed: boolean) => void;
}

/** A debounced push button. It uses no timer while it is still. One wait may be pending. */
export class Button {
  readonly #port: PinInterrupt;
  readonly #activeLow: boolean;
  readonly #dispatcher: Dispatcher;
  readonly #onChange: ((pressed: boolean) => void) | undefined;
  readonly #waiter: Waiter;
  readonly #moved: Task;
  readonly #stillness: Timeout;
  #pressed: boolean;
  #closed = false;

  constructor(
    wiring: ButtonWiring,
    board: Pick<Board, "pinInterrupt" | "clock" | "dispatcher">,
    options?: ButtonOptions,
  ) {
    const debounceMs = checkInteger("debounceMs", options?.debounceMs ?? 20, 0, 10_000);
    this.#port = board.pinInterrupt(wiring.pin, wiring.pull);
    this.#activeLow = wiring.activeLow;
    this.#dispatcher = board.dispatcher;
    this.#onChange = options?.onChange;
    this.#waiter = new Waiter("wait for the button", board);
    this.#stillness = new Timeout(() => this.#settle(), board);
    this.#moved = board.dispatcher.createTask(() => this.#stillness.start(debounceMs));
    this.#port.setHandler(() => this.#moved.post());
    this.#port.watch(true, true);
    this.#pressed = this.#port.read() !== this.#activeLow;
    if (this.#onChange) board.dispatcher.hold();
  }

  get pressed(): boolean {
    return this.#pressed;
  }

  /** Resolves at the next press, so not for a button that is held down already. */
  waitForPress(options?: WaitOptions): Promise<void> {
    return this.#waitForChangeTo(true, options);
  }

  waitForRelease(options?: WaitOptions): Promise<void> {
    return this.#waitForChangeTo(false, options);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#port.close();
    this.#moved.cancel();
    this.#stillness.stop();
    this.#waiter.retry();
    if (this.#onChange) this.#dispatcher.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #waitForChangeTo(pressed: boolean, options: WaitOptions | undefined): Promise<void> {
    let wasOtherwise = false;
    return this.#waiter.until(() => {
      if (this.#closed) throw new DriverError("CLOSED", "the button is closed");
      if (this.#pressed === pressed) return wasOtherwise;
      wasOtherwise = true;
      return false;
    }, options);
  }

  #settle(): void {
    const pressed = this.#port.read() !== this.#activeLow;
    if (pressed === this.#pressed) return;
    this.#pressed = pressed;
    this.#waiter.retry();
    const onChange = this.#onChange;
    onChange?.(pressed);
  }
}
