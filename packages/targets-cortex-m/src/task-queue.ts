import type { Dispatcher, Interrupts, Task } from "@solder-os/hal";

class QueuedTask implements Task {
  readonly #queue: TaskQueue;
  readonly callback: () => void;
  queued = false;
  next: QueuedTask | undefined = undefined;

  constructor(queue: TaskQueue, callback: () => void) {
    this.#queue = queue;
    this.callback = callback;
  }

  post(): boolean {
    return this.#queue.append(this);
  }

  cancel(): void {
    this.#queue.remove(this);
  }
}

/** A board's dispatcher. The tasks are the links of the list, so posting one allocates nothing. */
export class TaskQueue implements Dispatcher {
  readonly #interrupts: Interrupts;
  #first: QueuedTask | undefined = undefined;
  #last: QueuedTask | undefined = undefined;
  #holds = 0;

  constructor(interrupts: Interrupts) {
    this.#interrupts = interrupts;
  }

  get empty(): boolean {
    return this.#first === undefined;
  }

  get held(): boolean {
    return this.#holds > 0;
  }

  createTask(callback: () => void): Task {
    return new QueuedTask(this, callback);
  }

  hold(): void {
    this.#holds++;
  }

  release(): void {
    this.#holds--;
  }

  /** Runs the oldest task, and says whether there was one. */
  runNext(): boolean {
    const task = this.#first;
    if (task === undefined) return false;
    // An interrupt handler may cancel the task after it has been read, so only its remover runs it.
    if (this.remove(task)) {
      const callback = task.callback;
      callback();
    }
    return true;
  }

  append(task: QueuedTask): boolean {
    const state = this.#interrupts.mask();
    const wasIdle = !task.queued;
    if (wasIdle) {
      const last = this.#last;
      if (last === undefined) this.#first = task;
      else last.next = task;
      this.#last = task;
      task.queued = true;
    }
    this.#interrupts.restore(state);
    return wasIdle;
  }

  remove(task: QueuedTask): boolean {
    const state = this.#interrupts.mask();
    const wasQueued = task.queued;
    if (wasQueued) {
      let before: QueuedTask | undefined;
      for (let each = this.#first; each !== undefined && each !== task; each = each.next) before = each;
      if (before === undefined) this.#first = task.next;
      else before.next = task.next;
      if (this.#last === task) this.#last = before;
      task.next = undefined;
      task.queued = false;
    }
    this.#interrupts.restore(state);
    return wasQueued;
  }
}
