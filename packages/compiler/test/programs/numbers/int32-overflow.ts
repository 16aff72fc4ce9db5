const max = 2147483647;
const min = -2147483648;
console.log(max + 1, min - 1, -min, max * 2, min * -1, min / -1, Math.abs(min));
function combine(a, b) {
  console.log(a + b, a - b, a * b, (a + b) | 0, (a * b) | 0);
}
combine(max, max);
combine(min, min);
combine(max, min);
combine(46341, 46341);
combine(65536, 65536);
let up = max - 1;
let down = min + 1;
for (let i = 0; i < 3; i++) console.log(++up, down--);
