const sequence = (length, make) => Array.from({ length }, (_, index) => make(index));
for (const length of [6, 7, 16, 30]) {
  console.log(sequence(length, (index) => index));
}
console.log(sequence(12, (index) => index ** 3 - 50));
console.log(sequence(9, (index) => "ab".repeat(index % 4)));
console.log(sequence(8, (index) => (index % 2 ? index : null)));
console.log(sequence(7, (index) => [index]));
console.log({ samples: sequence(10, (index) => index / 4) });
console.log(new Uint8Array(20).fill(200));
for (const length of [1, 2, 50]) {
  console.log(new Array(length));
}
