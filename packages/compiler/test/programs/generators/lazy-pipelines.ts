function* fibonacci() {
  for (let [a, b] = [0, 1]; ; [a, b] = [b, a + b]) yield a;
}
function* filter(source, keep) {
  for (const item of source) if (keep(item)) yield item;
}
function* map(source, convert) {
  for (const item of source) yield convert(item);
}
function* take(source, count) {
  for (const item of source) {
    yield item;
    if (--count === 0) return;
  }
}
console.log([
  ...take(
    filter(fibonacci(), (n) => n > 2 ** 30),
    4,
  ),
]);
console.log([
  ...take(
    map(
      filter(fibonacci(), (n) => n > 2 ** 52),
      String,
    ),
    3,
  ),
]);
console.log([...map(take("abc", 2), (letter) => ({ letter }))]);
