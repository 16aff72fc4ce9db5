for (let i = 2147483646; i <= 2147483647; i++) console.log(i);
for (let i = -2147483647; i >= -2147483648; i--) console.log(i);
let last = 0;
for (; last < 2147483647; last += 1000000000) console.log(last);
console.log(last);
for (let i = 0; i < 3; i++) {
  if (i === 1) i += 0.5;
  console.log(i);
}
let remaining = 2 >>> 0;
while (remaining-- > 0) console.log(remaining);
console.log(remaining);
let bit = 1;
while (bit < 2 ** 40) bit *= 2;
console.log(bit);
