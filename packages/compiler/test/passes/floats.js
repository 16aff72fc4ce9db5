// The product is only rounded, and the sum only stored, so neither needs double precision.
function subject(samples) {
  samples[0] = Math.fround(samples[0] * samples[1]) + 0.5;
}
const samples = new Float32Array(2);
samples[1] = __native.read32(0);
subject(samples);
console.log(samples[0] > 0);
