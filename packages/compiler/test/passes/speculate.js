// An element may be missing, and the total NaN or huge. The fast copy leaves those cases to the original.
function subject(values, count) {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
}
const values = [];
for (let n = __native.read32(0) & 7; n > 0; n--) values.push(n);
console.log(subject(values, __native.read32(0) & 15) > 0);
