const table = { known: 1 };
for (const key of "known constructor toString missing".split(" ")) {
  console.log(key, typeof table[key], key in table, typeof [7][key], typeof "text"[key]);
}
const view = new DataView(Uint8Array.of(1, 2, 3, 4).buffer);
for (const bits of "8 16 32".split(" ")) console.log(view[`getUint${bits}`](0));
for (const name of "floor ceil".split(" ")) console.log(Math[name](2.5));
