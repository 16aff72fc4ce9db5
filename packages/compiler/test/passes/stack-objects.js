// Nothing stores the pair, so the caller lends a place for it.
function subject(n) {
  return { low: n & 15, high: n >> 4, isOdd: (n & 1) === 1, isSmall: n < 9, isZero: n === 0 };
}
let total = 0;
for (let n = 0; n < 99; n++) total ^= subject(n).low;
console.log(total);
