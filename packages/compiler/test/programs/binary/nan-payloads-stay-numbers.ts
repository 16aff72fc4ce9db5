const words = new Uint32Array(2);
const doubles = new Float64Array(words.buffer);
const view = new DataView(words.buffer);
const mixed = ["text", {}];
for (const high of [0x7ff00000, 0x7ff80000, 0x7ffc0000, 0xfff90000, 0xfffe0000, 0xffffffff, 0, 0x80000000]) {
  words[0] = 0x20000010;
  words[1] = high;
  mixed[0] = doubles[0];
  mixed[1] = view.getFloat64(0, true) + 0;
  console.log(typeof mixed[0], typeof mixed[1], mixed);
}
words[0] = 0xffffffff;
mixed[0] = new Float32Array(words.buffer)[0];
console.log(mixed[0], typeof mixed[0]);
console.log(new Set([mixed[0], 0 / 0]).size);
