import { type Coroutine, suspension } from "solder:intrinsics";
import { raiseTypeError } from "../shared/raise.js";
import { AT_END, NEXT, RETURN, type Step, THROW } from "./iteration.js";
import { IteratorBase } from "./iterator-base.js";

const UNSTARTED = 0;
const SUSPENDED = 1;
const RUNNING = 2;
const FINISHED = 3;

class GeneratorObject extends IteratorBase {
  static readonly $checksReceiver = true;

  declare readonly $body: Coroutine;
  declare $state: number;

  constructor(body: Coroutine) {
    super();
    this.$body = body;
    this.$state = UNSTARTED;
  }

  next(value: unknown): Step {
    if (this.$state === FINISHED) return { value: undefined, done: true };
    return this.$resume(NEXT, value, undefined);
  }

  return(value: unknown): Step {
    if (this.$state === UNSTARTED) this.$state = FINISHED;
    if (this.$state === FINISHED) return { value, done: true };
    return this.$resume(RETURN, undefined, value);
  }

  throw(reason: unknown): Step {
    if (this.$state === UNSTARTED) this.$state = FINISHED;
    if (this.$state === FINISHED) throw reason;
    return this.$resume(THROW, undefined, reason);
  }

  get [Symbol.toStringTag](): string {
    return "Generator";
  }

  $resume(mode: number, value: unknown, reason: unknown): Step {
    if (this.$state === RUNNING) raiseTypeError("Generator is already running");
    const body = this.$body;
    this.$state = RUNNING;
    try {
      const result = body(mode, value, reason);
      if (suspension(body) === AT_END) return { value: result, done: true };
      this.$state = SUSPENDED;
      return { value: result, done: false };
    } finally {
      if (this.$state === RUNNING) this.$state = FINISHED;
    }
  }
}

/** In Node, each generator function has such a prototype of its own. */
class $Generator extends GeneratorObject {}

export function createGenerator(body: Coroutine): object {
  return new $Generator(body);
}
