import type { Block, Test, Value } from "../ir/ir.js";
import type { Context } from "./context.js";
import { tryCatch, tryFinally } from "./control.js";
import { lowerAwait } from "./coroutines.js";

const BY_INDEX: Test = { kind: "predicate", name: "iteratesByIndex" };

/**
 * One pass over an iterable. Arrays and typed arrays are walked by index, with no iterator, unless the program
 * gives them one. Where the types show which way applies, the other is never compiled.
 */
export class Iteration {
  readonly #cx: Context;
  readonly #source: Value;
  readonly #isAsync: boolean;
  readonly #index: number;
  readonly #iterator: number;
  /** Its `next` method, which is read only once. */
  readonly #step: number;
  /** The iterator while it needs closing, and else undefined. */
  readonly #open: number;

  constructor(cx: Context, source: Value, isAsync = false) {
    this.#cx = cx;
    this.#source = source;
    this.#isAsync = isAsync;
    this.#index = cx.newLocal(cx.constant(0));
    this.#iterator = cx.newLocal(cx.constant(undefined));
    this.#step = cx.newLocal(cx.constant(undefined));
    const getIterator = isAsync ? "getAsyncIterator" : "getIterator";
    this.#eitherWay(
      () => {},
      (iterable) => {
        const iterator = cx.support(getIterator, iterable);
        cx.write(this.#iterator, iterator);
        cx.write(this.#step, cx.get(iterator, "next"));
      },
    );
    this.#open = cx.newLocal(cx.read(this.#iterator));
  }

  /** Gives the next value, or jumps to `finished`. A value that is skipped is not read from its result. */
  next(finished: Block, skips = false): Value {
    const cx = this.#cx;
    const value = cx.newLocal();
    this.#eitherWay(
      (array) => cx.write(value, this.#nextElement(array, finished)),
      () => cx.write(value, this.#nextResult(finished, skips)),
    );
    return cx.read(value);
  }

  /** Closes the iterator, unless it is finished, on every way out of `body`. */
  protect(body: () => void): void {
    const cx = this.#cx;
    const ignore = (): void => {};
    tryFinally(cx, body, {
      onLeave: () => cx.unlessNullish(cx.read(this.#open), (iterator) => this.#close(iterator)),
      onError: () =>
        cx.unlessNullish(cx.read(this.#open), (iterator) =>
          tryCatch(cx, () => this.#close(iterator), ignore),
        ),
      guard: () => cx.read(this.#open),
    });
  }

  #eitherWay(indexed: (array: Value) => void, general: (iterable: Value) => void): void {
    const cx = this.#cx;
    if (this.#isAsync) {
      general(this.#source);
      return;
    }
    cx.when(
      cx.intrinsic("iteratesByIndex", this.#source),
      () => indexed(cx.refine(this.#source, BY_INDEX, true)),
      () => general(cx.refine(this.#source, BY_INDEX, false)),
    );
  }

  #nextElement(array: Value, finished: Block): Value {
    const cx = this.#cx;
    const more = cx.newBlock();
    const [index, length] = [cx.read(this.#index), cx.intrinsic("lengthOf", array)];
    cx.end("branch", cx.binary("<", index, length), more, finished);
    cx.start(more);
    const inBounds = cx.refine(index, { kind: "compare", relation: "<", offset: 0 }, true, length);
    cx.write(this.#index, cx.binary("+", inBounds, cx.constant(1)));
    return cx.intrinsic("elementAt", array, inBounds);
  }

  #nextResult(finished: Block, skips: boolean): Value {
    const cx = this.#cx;
    const more = cx.newBlock();
    const iterator = cx.refine(cx.read(this.#iterator), { kind: "nullish" }, false);
    cx.write(this.#open, cx.constant(undefined));
    const step = cx.call(cx.read(this.#step), iterator, [], "iterator.next", "next");
    const result = cx.support("checkIteratorResult", this.#isAsync ? lowerAwait(cx, step) : step);
    cx.end("branch", cx.unary("truthy", cx.get(result, "done")), finished, more);
    cx.start(more);
    const unfinished = cx.emit(
      { op: "refine", test: { kind: "truthy" }, outcome: false, property: "done" },
      result,
    );
    const value = skips ? cx.constant(undefined) : cx.get(unfinished, "value");
    cx.write(this.#open, iterator);
    return value;
  }

  #close(iterator: Value): void {
    const cx = this.#cx;
    if (!this.#isAsync) {
      cx.support("closeIterator", iterator);
      return;
    }
    cx.unlessNullish(cx.get(iterator, "return"), (method) => {
      cx.support(
        "checkIteratorResult",
        lowerAwait(cx, cx.call(method, iterator, [], "iterator.return", "return")),
      );
    });
  }
}
