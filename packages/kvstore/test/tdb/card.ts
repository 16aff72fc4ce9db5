import { SeededRandom } from "@solder-os/sim";

/**
 * A device as loose as the port allows: it has no erased value, an erase leaves noise, a torn unit holds noise, and
 * a power cut undoes any of the calls since the last sync.
 */
export class Card {
  erasedValue = undefined;
  #pending = [];
  #watcher;

  constructor(geometry, bytes = new Uint8Array(geometry.size).fill(geometry.fill ?? 0), seed = 1) {
    Object.assign(this, { geometry, bytes, durable: bytes.slice(), random: new SeededRandom(seed) });
    Object.assign(this, {
      size: bytes.length,
      programSize: geometry.programSize,
      readSize: geometry.readSize ?? 1,
    });
  }

  copy(bytes = this.durable.slice()) {
    return new Card(this.geometry, bytes, this.random.uint32());
  }

  onPowerCuts(visit, tears = 1) {
    this.#watcher = visit && { visit, tears };
  }

  eraseSize() {
    return this.geometry.eraseSize;
  }

  read(address, buffer) {
    this.#checkRange(address, buffer.length, this.readSize);
    buffer.set(this.bytes.subarray(address, address + buffer.length));
    return 0;
  }

  program(address, bytes) {
    this.#checkRange(address, bytes.length, this.programSize);
    return this.#write(address, bytes.slice());
  }

  erase(address, size) {
    this.#checkRange(address, size, this.geometry.eraseSize);
    return this.#write(address, this.#noise(size));
  }

  sync() {
    this.durable.set(this.bytes);
    this.#pending = [];
    this.#watcher?.visit(this.copy());
    return 0;
  }

  #noise(size) {
    return Uint8Array.from({ length: size }, () => this.random.uint32());
  }

  #checkRange(address, length, unit) {
    if (address % unit || length % unit || address + length > this.size)
      throw new Error(`${length} bytes at ${address}`);
  }

  #write(address, bytes) {
    for (let tear = 0; tear < (this.#watcher?.tears ?? 0); tear++) {
      const survivor = this.durable.slice();
      for (const write of this.#pending)
        if (this.random.uint32() % 2) survivor.set(write.bytes, write.address);
      survivor.set(this.random.uint32() % 2 ? bytes : this.#noise(bytes.length), address);
      this.#watcher.visit(this.copy(survivor));
    }
    this.bytes.set(bytes, address);
    this.#pending.push({ address, bytes });
    return 0;
  }
}
