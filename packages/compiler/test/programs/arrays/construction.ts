console.log(Array.from("a😀"), Array.from(new Set([1, 1, 2])), Array.from(new Map([[1, 2]])));
console.log(Array.from({ length: 3 }, (_, index) => index * index));
console.log(Array.from({ length: 2, 0: "first" }), Array.from(new Int8Array([-1]), Math.abs));
console.log(Array.of(3), Array(2), new Array(1, 2), new Array("2"));
const shared = new Array(2).fill([]);
shared[0].push(1);
console.log(shared);
for (const value of [[], "", new Uint8Array(1), { length: 0 }, null]) {
  console.log(Array.isArray(value));
}
try {
  new Array(-1);
} catch (error) {
  console.log(error.name);
}
