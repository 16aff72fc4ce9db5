import { SeededRandom } from "@solder-os/sim";

/** Two of them have the same hash. */
export const KEYS = ["a", "plumless", "buckeroo", "wifi.ssid", "once"];

const latin1 = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

export function snapshot(store) {
  return new Map([...store.keys()].map((key) => [key, latin1(store.get(key))]));
}

export function isSame(actual, expected) {
  return actual.size === expected.size && [...expected].every(([key, value]) => actual.get(key) === value);
}

export function withValue(model, key, value) {
  return new Map(model).set(key, latin1(value));
}

/** Seeded changes of every kind. Each gives the state that a `Map` would be in after it. */
export class Workload {
  constructor(seed, { largest, sizeToBoundary, options = () => ({}) }) {
    Object.assign(this, { random: new SeededRandom(seed), largest, sizeToBoundary, options });
  }

  below(limit) {
    return this.random.uint32() % limit;
  }

  value(store, key) {
    const toBoundary = this.below(2) === 0 ? this.sizeToBoundary?.(store, key) : undefined;
    const size = toBoundary >= 0 && toBoundary <= this.largest ? toBoundary : this.below(this.largest + 1);
    const filler = [0x00, 0xff][this.below(6)];
    return Uint8Array.from({ length: size }, () => filler ?? this.below(256));
  }

  next(store, model) {
    const kind = this.below(40);
    if (kind === 0)
      return { name: "reset", after: new Map(), run: () => store.reset({ keepReservedData: true }) };
    const key = KEYS[this.below(model.has("once") ? KEYS.length - 1 : KEYS.length)];
    if (kind < 8) {
      const after = new Map(model);
      after.delete(key);
      return { name: `remove ${key}`, after, run: () => store.remove(key) };
    }
    const value = this.value(store, key);
    const options = { ...this.options(key), writeOnce: key === "once" };
    const after = withValue(model, key, value);
    if (kind >= 18) return { name: `set ${key}`, after, run: () => store.set(key, value, options) };

    const commits = kind >= 10;
    const split = this.below(value.length + 1);
    const run = () => {
      const writer = store.writer(key, value.length, options);
      writer.write(value.subarray(0, split));
      writer.write(value.subarray(split));
      if (commits) writer.commit();
      writer.close();
    };
    return { name: `${commits ? "write" : "abandon"} ${key}`, after: commits ? after : model, run };
  }
}

/** The size of a value whose record would end on a sector boundary. */
export function boundaryFinder({ eraseSize, programSize }) {
  const headerSpace = Math.ceil(24 / programSize) * programSize;
  return (store, key) =>
    (eraseSize - ((store.check().usedBytes + headerSpace + key.length) % eraseSize)) % eraseSize;
}
