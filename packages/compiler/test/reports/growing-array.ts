console.log("started");
const samples = [0];
// The loop reads what it keeps, or the compiler would keep nothing.
while (samples[samples.length >> 1] !== samples.length + 1) samples.push(samples.length);
console.log(samples.length);
