function* worker(name, scale) {
  let wide = 2 ** 40;
  let unsigned = 0xfffffff0;
  const readers = [];
  for (let i = 0; i < 3; i++) {
    const fraction = i * scale;
    readers.push(() => i + fraction);
    yield `${name} ${wide} ${unsigned}`;
    wide += fraction;
    unsigned = (unsigned + 9) >>> 0;
  }
  for (const key in { a: 1, b: 2 }) yield key;
  yield readers.map((read) => read());
}
const left = worker("left", 0.25);
const right = worker("right", -3);
for (const value of left) console.log(value, right.next().value);
