const values = [1.5, -0, 0 / 0, 1e21, 'q"\\\n\u0001é', true, null, undefined, () => 1, Symbol("s")];
for (const value of values) {
  console.log(JSON.stringify(value), JSON.stringify([value]), JSON.stringify({ value }));
}
class Reading {
  #hidden = 1;
  unit = "C";
  get derived() {
    return this.#hidden;
  }
}
console.log(JSON.stringify([new Reading(), new Map([[1, 2]]), new Uint8Array([7, 8])]));
console.log(
  JSON.stringify({
    skipped: undefined,
    get live() {
      return 2;
    },
    'k"ey': {},
  }),
);
