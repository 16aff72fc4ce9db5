// The count bounds the sum, which then needs no test, and one test before the loop covers every index.
function subject(bytes, count) {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += bytes[index];
  return sum;
}
console.log(subject(new Uint8Array(__native.read8(0)), __native.read16(2)));
