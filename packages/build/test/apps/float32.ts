function add<T>(a: T, b: T): T {
  "use float32";
  return ((a as number) + (b as number)) as T;
}

class Counter {
  value = 2 ** 24;
  readonly gains = [0.1];
  #reads = 0;

  #next(): number {
    return this.#reads++;
  }

  describe(): string {
    "use float32";
    this.value += 1;
    this.gains[0] = 0.1;
    this.gains[this.#next()] *= 3;
    return `${this.value} ${this.gains[0]} ${this.#reads}`;
  }
}

function main(): void {
  "use float32";
  console.log(`${0.1 + 0.2} ${1 / 3} ${Math.sqrt(2)} ${Math.PI * 3}`);
  console.log(`${add("a", "b")} ${add(2n, 4n)} ${add(2 ** 24, 1)} ${outside()}`);
  console.log(new Counter().describe());

  // The FPU cannot load from an odd address.
  const view = new DataView(new ArrayBuffer(16));
  view.setFloat32(1, 0.1, true);
  view.setFloat64(5, 1 / 3, true);
  console.log(`${view.getFloat32(1, true) * 7} ${view.getFloat64(5, true)}`);
}

function outside(): number {
  return 0.1 + 0.2;
}

main();
