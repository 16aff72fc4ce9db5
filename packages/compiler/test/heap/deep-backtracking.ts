// The matcher's trail takes most of a micro:bit's heap.
let matched = 0;
for (let repeats = 8; repeats <= 120; repeats += 8) {
  if (/(a|b)*c/.test(`${"ab".repeat(repeats)}c`)) matched++;
}
console.log(matched);
