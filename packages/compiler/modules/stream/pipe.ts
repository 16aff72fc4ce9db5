import type { ReadableMethods } from "./readable.js";
import type { WritableMethods } from "./writable.js";

/** The link that `pipe` makes from a source to one destination. */
export class Pipe {
  awaitsDrain = false;
  readonly destination: WritableMethods;
  readonly #source: ReadableMethods;
  readonly #ends: boolean;

  constructor(source: ReadableMethods, destination: WritableMethods, ends: boolean) {
    this.#source = source;
    this.destination = destination;
    this.#ends = ends;
  }

  connect(): void {
    const source = this.#source;
    const { destination } = this;
    source._readableState.pipes.push(this);
    if (source._readableState.endEmitted) process.nextTick(this.#onEnd);
    else source.once("end", this.#onEnd);
    source.on("data", this.#onData);
    destination.on("drain", this.#onDrain);
    destination.prependListener("error", this.#onError);
    destination.on("close", this.#unpipe);
    destination.on("finish", this.#unpipe);
    destination.emit("pipe", source);
    if (destination.writableNeedDrain) this.#wait();
    else source.resume();
  }

  disconnect(): void {
    const source = this.#source;
    const { destination } = this;
    const state = source._readableState;
    state.pipes = state.pipes.filter((pipe) => pipe !== this);
    if (state.pipes.length === 0) source.pause();
    source.off("end", this.#onEnd);
    source.off("data", this.#onData);
    destination.off("drain", this.#onDrain);
    destination.off("error", this.#onError);
    destination.off("close", this.#unpipe);
    destination.off("finish", this.#unpipe);
    destination.emit("unpipe", source);
    if (this.awaitsDrain) this.#onDrain();
  }

  #wait(): void {
    this.awaitsDrain = true;
    this.#source.pause();
  }

  readonly #onData = (chunk: unknown): void => {
    if (this.destination.write(chunk) === false) this.#wait();
  };

  readonly #onDrain = (): void => {
    const source = this.#source;
    this.awaitsDrain = false;
    const isHeld = source._readableState.pipes.some(({ awaitsDrain }) => awaitsDrain);
    if (!isHeld && source.listenerCount("data") > 0) source.resume();
  };

  readonly #onEnd = (): void => {
    if (this.#ends) this.destination.end();
    else this.#unpipe();
  };

  readonly #onError = (error: Error): void => {
    this.#unpipe();
    if (this.destination.listenerCount("error") === 0) this.destination.emit("error", error);
  };

  readonly #unpipe = (): void => {
    this.#source.unpipe(this.destination);
  };
}
