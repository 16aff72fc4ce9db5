console.log("started");
const samples = [0];
while (samples[samples.length >> 1] >= 0) samples.push(samples.length);
console.log(samples.length);
