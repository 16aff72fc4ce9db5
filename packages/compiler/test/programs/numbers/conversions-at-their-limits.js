// The compiler skips a conversion whose argument's type needs none. These lie on both sides of each such limit.
function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const letters = ["a", "b", "c"];
console.log(letters.slice(0x3fffffff).length, letters.slice(0x40000000).length);
console.log(letters.slice(-0x3fffffff).length, letters.slice(-0x40000000).length);
console.log(
  letters.slice(0x7fffffff).length,
  letters.slice(-0x80000000).length,
  letters.slice(2 ** 32).length,
);
console.log(letters.at(-0), letters.at(1.5), letters.at(-1), letters.at(Number.NaN), letters.at("2"));
console.log(
  attempt(() => new Uint8Array(0).length),
  attempt(() => new Uint8Array(-1).length),
  attempt(() => new Uint8Array(2.5).length),
  attempt(() => new DataView(new ArrayBuffer(2)).getUint8(-1)),
  attempt(() => new DataView(new ArrayBuffer(2)).getUint8(0x10000000)),
);

// A type that grows past the limit while it is being analysed.
for (const position of [1, -1, 1.5, "1", null, { valueOf: () => 2 }, 2 ** 40])
  console.log(letters.at(position));
for (const part of ["b", 1, undefined, { toString: () => "c" }]) console.log("abc1".indexOf(part));
