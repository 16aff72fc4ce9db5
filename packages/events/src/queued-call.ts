import type { Alarm, Clock, Dispatcher, Task } from "@solder-os/hal";
import type { Member, Members } from "./members.js";
import type { Link } from "./ring.js";

export interface QueuedCall {
  /** Whether the callback is still to run. A periodic call is pending until it is cancelled. */
  readonly pending: boolean;
  /** The time until it is due, or 0 if that has passed or it is not pending. */
  readonly remainingUs: number;
  /** Returns whether it was pending. The callback does not run after this, even if it was already due. */
  cancel(): boolean;
}

/** A call that joins the dispatcher's queue at once, or when its alarm rings. */
export class Call implements QueuedCall, Member {
  readonly #clock: Clock;
  readonly #callback: () => void;
  readonly #task: Task;
  readonly #members: Members;
  readonly #link: Link<Member>;
  #alarm: Alarm | undefined;
  #dueUs = 0;
  #periodUs = 0;

  constructor(clock: Clock, dispatcher: Dispatcher, members: Members, callback: () => void) {
    this.#clock = clock;
    this.#callback = callback;
    this.#task = dispatcher.createTask(() => this.#run());
    this.#members = members;
    this.#link = members.add(this);
  }

  get pending(): boolean {
    return this.#link.linked;
  }

  get remainingUs(): number {
    if (!this.pending || this.#alarm === undefined) return 0;
    return Math.max(0, this.#dueUs - this.#clock.nowUs());
  }

  post(): void {
    this.#task.post();
  }

  /** A period of 0 means once. */
  schedule(delayUs: number, periodUs: number): void {
    this.#dueUs = this.#clock.nowUs() + delayUs;
    this.#periodUs = periodUs;
    this.#alarm = this.#clock.createAlarm(() => this.post());
    this.#alarm.set(this.#dueUs);
  }

  cancel(): boolean {
    const wasPending = this.pending;
    this.close();
    return wasPending;
  }

  close(): void {
    this.#alarm?.cancel();
    this.#task.cancel();
    this.#members.remove(this.#link);
  }

  #run(): void {
    if (this.#periodUs > 0) {
      this.#dueUs += this.#periodUs;
      this.#alarm?.set(this.#dueUs);
    } else {
      this.#members.remove(this.#link);
    }
    const callback = this.#callback;
    callback();
  }
}
