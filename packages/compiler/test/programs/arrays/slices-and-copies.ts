const list = [0, 1, 2, 3, 4];
for (const [start, end] of [
  [1, 3],
  [-2],
  [3, 1],
  [-99, 99],
  [1.9, -1.9],
  [0 / 0, 1 / 0],
  [undefined, null],
]) {
  console.log(list.slice(start, end), list.slice().fill(9, start, end));
}
console.log(list.concat(5, [6, [7]]).slice(4));
console.log([...list].copyWithin(1, 0, 3), [...list].copyWithin(0, 2));
console.log([...list].reverse(), list);
console.log([1, [2, [3, [4]]]].flat(), [1, [2, [3, [4]]]].flat(1 / 0));
console.log(list.flatMap((n) => (n % 2 ? [n, n] : [])));
