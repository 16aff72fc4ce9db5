/** Carries work from interrupt handlers, or from anywhere else, to the main program. */
export interface Dispatcher {
  /** The callback runs in the main program, in a turn of the event loop of its own. */
  createTask(callback: () => void): Task;
  /** Keeps the program running until the matching `release`, because an interrupt is awaited. */
  hold(): void;
  release(): void;
}

/** A preallocated call. A dispatcher runs its tasks in the order in which they were posted. */
export interface Task {
  /**
   * Queues the task, or returns false if it is queued already. It leaves the queue just before it runs.
   * On a board this allocates nothing, so an interrupt handler may call it.
   */
  post(): boolean;
  /** Takes the task out of the queue, if it is there. */
  cancel(): void;
}
