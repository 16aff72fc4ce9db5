let rounded = 12345;
let exact = 12345;
for (let i = 0; i < 8; i++) {
  rounded = (rounded * 1103515245 + 12345) & 0x7fffffff;
  exact = (Math.imul(exact, 1103515245) + 12345) & 0x7fffffff;
  console.log(rounded, exact);
}
let hash = 0x811c9dc5;
for (const byte of [1, 2, 3, 250]) {
  hash = ((hash ^ byte) * 0x01000193) >>> 0;
  console.log(hash);
}
const square = (x) => (x * x) | 0;
console.log(square(0x7fffffff), square(94906265), square(94906267), square(0xffffffff));
