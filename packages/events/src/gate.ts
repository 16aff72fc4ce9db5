import type { Dispatcher, Task } from "@solder-os/hal";
import { Link } from "./ring.js";

class GatedTask implements Task {
  readonly #arrival: Task;
  readonly #link: Link<() => void>;

  constructor(gate: Gate, dispatcher: Dispatcher, callback: () => void) {
    this.#link = new Link(callback);
    this.#arrival = dispatcher.createTask(() => gate.admit(this.#link));
  }

  post(): boolean {
    return !this.#link.linked && this.#arrival.post();
  }

  cancel(): void {
    this.#arrival.cancel();
    this.#link.leave();
  }
}

/**
 * A dispatcher whose tasks run only while it is open, and otherwise wait in order. A post travels through the
 * underlying dispatcher, so an interrupt handler never changes the backlog.
 */
export class Gate implements Dispatcher {
  readonly #dispatcher: Dispatcher;
  readonly #backlog = new Link<() => void>();
  readonly #pump: Task;
  #open = false;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
    this.#pump = dispatcher.createTask(() => this.#runOldest());
  }

  createTask(callback: () => void): Task {
    return new GatedTask(this, this.#dispatcher, callback);
  }

  hold(): void {
    this.#dispatcher.hold();
  }

  release(): void {
    this.#dispatcher.release();
  }

  open(): void {
    this.#open = true;
    this.#pump.post();
  }

  shut(): void {
    this.#open = false;
    this.#pump.cancel();
  }

  admit(link: Link<() => void>): void {
    if (!link.linked) link.join(this.#backlog);
    if (this.#open) this.#runOldest();
  }

  #runOldest(): void {
    const oldest = this.#backlog.next;
    oldest.leave();
    if (this.#backlog.linked) this.#pump.post();
    const callback = oldest.item;
    callback?.();
  }
}
