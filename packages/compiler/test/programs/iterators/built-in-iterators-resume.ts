const sources = [[1, 2, 3], "a\u{1f600}c", new Set([4, 5, 6]), new Int16Array([-1, -2, -3])];
for (const source of sources) {
  const iterator = source[Symbol.iterator]();
  console.log(iterator[Symbol.iterator]() === iterator, iterator.next());
  for (const value of iterator) {
    console.log(value);
    break;
  }
  console.log([...iterator], iterator.next());
}
const growing = [1];
const finished = growing.values();
finished.next();
growing.push(2);
console.log(finished.next(), finished.next());
growing.push(3);
console.log(finished.next());
