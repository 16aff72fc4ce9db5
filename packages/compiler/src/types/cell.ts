import { INT32_MAX, Kind, MAX_LENGTH, NEVER, SMALL_MAX, type Type, UINT32_MAX } from "./type.js";

/** A point from which the analysis must run again when something that it has read there changes. */
export interface Bookmark {
  /** The function that it is in. */
  readonly instance: object;
  wake(): void;
}

/** A piece of the analysis. */
export interface Reader {
  /** The function that it is a part of. */
  readonly instance: object;
  /** Where it is now. */
  bookmark(): Bookmark;
}

export class Signal {
  /** One may stand here several times. A set would cost the analysis a tenth of its time. */
  #readers: Bookmark[] | undefined;

  /** All that depend on it, provided that none waits to run again. */
  get readers(): Iterable<Bookmark> {
    return this.#readers ?? [];
  }

  watch(reader: Reader): void {
    const readers = this.#readers;
    const bookmark = reader.bookmark();
    if (readers === undefined) this.#readers = [bookmark];
    else if (readers[readers.length - 1] !== bookmark) readers.push(bookmark);
  }

  notify(): void {
    const readers = this.#readers;
    if (readers === undefined) return;
    this.#readers = undefined;
    for (const reader of readers) reader.wake();
  }
}

/** A fact that is assumed false until the analysis finds otherwise. */
export class Flag extends Signal {
  isSet = false;

  read(reader: Reader): boolean {
    this.watch(reader);
    return this.isSet;
  }

  set(): void {
    if (this.isSet) return;
    this.isSet = true;
    this.notify();
  }
}

const EXACT_GROWTHS = 2;
const FINE_GROWTHS = 5;
const COARSE_BOUNDS = [0, 0xff, 0xffff, MAX_LENGTH, INT32_MAX, UINT32_MAX, SMALL_MAX, Infinity];

/** Rounds a bound up, the more coarsely the more often it has grown, so that every loop settles. */
function widen(bound: number, growths: number): number {
  if (growths <= EXACT_GROWTHS) return bound;
  if (growths <= FINE_GROWTHS && bound > 0 && bound <= UINT32_MAX) {
    return 2 ** (32 - Math.clz32(Math.ceil(bound))) - 1;
  }
  return COARSE_BOUNDS.find((limit) => limit >= bound) ?? Infinity;
}

/** The type of a place that many values flow into: a field, a global, a parameter or a result. */
export class Cell extends Signal {
  #minGrowths = 0;
  #maxGrowths = 0;

  constructor(public type: Type = NEVER) {
    super();
  }

  read(reader: Reader): Type {
    this.watch(reader);
    return this.type;
  }

  add(added: Type): void {
    const old = this.type;
    let type = old.union(added);
    if (type === old) return;
    if (old.has(Kind.range)) {
      const { min, max } = type;
      const low = min < old.min ? this.#widenDown(min) : min;
      type = type.withRange(low, max > old.max ? widen(max, ++this.#maxGrowths) : max);
    }
    this.type = type;
    this.notify();
  }

  #widenDown(bound: number): number {
    if (++this.#minGrowths <= EXACT_GROWTHS) return bound;
    // A size that stays above 0 is a safe divisor.
    if (bound >= 1) return 1;
    return bound >= 0 ? 0 : -1 - widen(-1 - bound, this.#minGrowths);
  }
}

/** The type of a property. It keeps apart what the property holds only until its object has been constructed. */
export class PropertyCell extends Cell {
  #earlyKinds = 0;

  get hasEarlyKinds(): boolean {
    return this.#earlyKinds !== 0;
  }

  readConstructed(reader: Reader): Type {
    return this.read(reader).without(this.#earlyKinds);
  }

  override add(added: Type): void {
    if (added.has(this.#earlyKinds)) {
      this.#earlyKinds &= ~added.kinds;
      this.notify();
    }
    super.add(added);
  }

  /** For undefined and absent. */
  addEarly(added: Type): void {
    this.#earlyKinds |= added.kinds & ~this.type.kinds;
    super.add(added);
  }
}
