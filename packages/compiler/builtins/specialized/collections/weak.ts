// An entry is kept in its key, so the collector frees it with the key and needs to know nothing of it.

import { isObject } from "solder:intrinsics";
import type { Layout } from "../../shared/inspect/layout.js";
import { raiseTypeError } from "../../shared/raise.js";
import { mention } from "../checks.js";

type WeakKey = object | symbol;

interface Entry {
  readonly key: WeakKey;
  /** Null once it is deleted. */
  owner: object | null;
  value: unknown;
  readonly next: Entry | undefined;
}

interface Holder {
  $weakEntries?: Entry;
  /** In a collection: the entries of buffers and symbols, which have no room for any. */
  $keptEntries?: Entry;
}

function firstEntry(key: object): Entry | undefined {
  const entry = (key as Holder).$weakEntries;
  // It may be that of a prototype.
  return entry !== undefined && entry.key === key ? entry : undefined;
}

function findIn(first: Entry | undefined, owner: object | null, key: unknown): Entry | undefined {
  for (let entry = first; entry !== undefined; entry = entry.next) {
    if (entry.owner === owner && entry.key === key) return entry;
  }
  return undefined;
}

function entriesFor(owner: object, key: unknown): Entry | undefined {
  if (typeof key === "symbol" || key instanceof ArrayBuffer) return (owner as Holder).$keptEntries;
  return isObject(key) ? firstEntry(key) : undefined;
}

function findEntry(owner: object, key: unknown): Entry | undefined {
  return findIn(entriesFor(owner, key), owner, key);
}

function store(owner: object, key: unknown, value: unknown): void {
  const next = entriesFor(owner, key);
  const entry = findIn(next, owner, key) ?? findIn(next, null, key);
  if (entry !== undefined) {
    entry.owner = owner;
    entry.value = value;
  } else if ((typeof key === "symbol" && Symbol.keyFor(key) === undefined) || key instanceof ArrayBuffer) {
    (owner as Holder).$keptEntries = { key, owner, value, next };
  } else if (isObject(key)) {
    (key as Holder).$weakEntries = { key, owner, value, next };
  } else {
    raiseTypeError("Invalid value used as a weak key");
  }
}

function remove(owner: object, key: unknown): boolean {
  const entry = findEntry(owner, key);
  if (entry === undefined) return false;
  entry.owner = null;
  entry.value = undefined;
  return true;
}

function describeWeak(layout: Layout): void {
  layout.add("<items unknown>");
}

export class WeakMapBuiltin {
  static readonly $checksReceiver = true;

  constructor(entries?: Iterable<unknown[]> | null) {
    if (entries === undefined || entries === null) return;
    for (const entry of entries) {
      if (!isObject(entry)) raiseTypeError(`Iterator value ${mention(entry)} is not an entry object`);
      this.set(entry[0], entry[1]);
    }
  }

  get [Symbol.toStringTag](): string {
    return "WeakMap";
  }

  get(key: unknown): unknown {
    return findEntry(this, key)?.value;
  }

  set(key: unknown, value: unknown): this {
    store(this, key, value);
    return this;
  }

  has(key: unknown): boolean {
    return findEntry(this, key) !== undefined;
  }

  delete(key: unknown): boolean {
    return remove(this, key);
  }

  $inspect(layout: Layout): void {
    describeWeak(layout);
  }
}

export class WeakSetBuiltin {
  static readonly $checksReceiver = true;

  constructor(keys?: Iterable<unknown> | null) {
    if (keys === undefined || keys === null) return;
    for (const key of keys) this.add(key);
  }

  get [Symbol.toStringTag](): string {
    return "WeakSet";
  }

  add(key: unknown): this {
    store(this, key, undefined);
    return this;
  }

  has(key: unknown): boolean {
    return findEntry(this, key) !== undefined;
  }

  delete(key: unknown): boolean {
    return remove(this, key);
  }

  $inspect(layout: Layout): void {
    describeWeak(layout);
  }
}
