class Point {
  y = 1;
  x = 2;
  method() {}
}
function keysOf(value) {
  const keys = [];
  for (const key in value) keys.push(key);
  return keys;
}
console.log(keysOf({ b: 1, 10: 1, a: 1, 2: 1, [Symbol("s")]: 1 }));
console.log(keysOf(new Point()), keysOf([7, , 9]), keysOf("hi"), keysOf(new Uint8Array(2)));
console.log(keysOf(null), keysOf(undefined), keysOf(5));
const shrinking = { a: 1, b: 2, c: 3 };
for (const key in shrinking) {
  delete shrinking.b;
  console.log(key, shrinking[key]);
}
