import type { Dispatcher, Task } from "@solder-os/hal";
import type { Member, Members } from "./members.js";
import type { Link } from "./ring.js";

export interface PreallocatedEventOptions {
  /** Keeps the program running until the event is closed, as one that waits for an interrupt needs. */
  readonly keepAlive?: boolean;
}

export interface PreallocatedEvent extends Disposable {
  /**
   * Queues the callback. Returns false, and does nothing, if it is queued already or the event is closed.
   * An interrupt handler may call this when the queue has a board's dispatcher.
   */
  post(): boolean;
  /** Runs the callback now, in the caller's turn, unless the event is closed. It is not for an interrupt handler. */
  fire(): void;
  /** Replaces the callback, also for a post that is queued. */
  setHandler(callback: () => void): void;
  /** Takes back a post that has not run yet. */
  cancel(): void;
  close(): void;
}

export class ReusableEvent implements PreallocatedEvent, Member {
  readonly #dispatcher: Dispatcher;
  readonly #task: Task;
  readonly #keepAlive: boolean;
  readonly #members: Members;
  readonly #link: Link<Member>;
  readonly #guard: (callback: () => void) => () => void;
  #callback: () => void;
  #closed = false;

  constructor(
    dispatcher: Dispatcher,
    members: Members,
    guard: (callback: () => void) => () => void,
    callback: () => void,
    keepAlive: boolean,
  ) {
    this.#guard = guard;
    this.#callback = guard(callback);
    this.#dispatcher = dispatcher;
    this.#task = dispatcher.createTask(() => this.fire());
    this.#keepAlive = keepAlive;
    this.#members = members;
    this.#link = members.add(this);
    if (keepAlive) dispatcher.hold();
  }

  post(): boolean {
    return !this.#closed && this.#task.post();
  }

  fire(): void {
    const callback = this.#callback;
    if (!this.#closed) callback();
  }

  setHandler(callback: () => void): void {
    this.#callback = this.#guard(callback);
  }

  cancel(): void {
    this.#task.cancel();
  }

  close(): void {
    if (this.#closed) return;
    // Closed before cancelled: in the other order, an interrupt could post between the two.
    this.#closed = true;
    this.#task.cancel();
    this.#members.remove(this.#link);
    if (this.#keepAlive) this.#dispatcher.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
