class Cache<K, V> {
  readonly #entries = new Map<K, V>();
  constructor(
    readonly capacity: number,
    readonly onEvict?: (key: K, value: V) => void,
  ) {}
  get(key: K, load: (key: K) => V): V {
    const value = this.#entries.has(key) ? (this.#entries.get(key) as V) : load(key);
    this.#entries.delete(key);
    this.#entries.set(key, value);
    if (this.#entries.size > this.capacity) {
      const [[oldest, evicted]] = this.#entries;
      this.#entries.delete(oldest);
      this.onEvict?.(oldest, evicted);
    }
    return value;
  }
}
const names = new Cache<string, number>(2, (key, value) => console.log("evicted", key, value));
for (const name of ["a", "bb", "a", "ccc", "bb"]) console.log(names.get(name, (key) => key.length));
const blocks = new Cache<number, Uint8Array>(4);
let loads = 0;
for (let i = 0; i < 200; i++) blocks.get((i * i) % 11, () => new Uint8Array(32).fill(loads++));
console.log(loads);
