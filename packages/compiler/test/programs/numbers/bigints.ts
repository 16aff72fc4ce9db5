let hash = 0xcbf29ce484222325n;
for (const byte of new TextEncoder().encode("solder"))
  hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
console.log(hash, hash.toString(16), BigInt.asIntN(64, hash), Number(hash), `${-hash}`, typeof hash);

for (const [a, b] of [
  [2n ** 70n + 1n, -12345678901n],
  [-32768n, 3n],
  [0n, 65535n],
]) {
  let counter = a;
  console.log(
    a + b,
    a - b,
    a / b,
    a % b,
    a & b,
    a | b,
    (a / b) ^ b,
    ~a,
    a << 17n,
    a >> 65n,
    counter++,
    --counter,
  );
}

const values: any[] = [0n, 10n, BigInt("0xa"), 10, 10.5, "10", "x", null, true, { valueOf: () => 10n }];
for (const a of values) {
  const relations = values.map((b) => +(a === b) + 2 * +(a == b) + 4 * +(a < b));
  console.log(relations.join(""), a ? "truthy" : "falsy", typeof a, -a, a + "", a instanceof Object);
}
console.log(
  new Set(values).size,
  new Map([[2n ** 64n, "found"]]).get(1n << 64n),
  values.lastIndexOf(5n * 2n),
);
switch (hash % 2n) {
  case 0n:
    console.log("even");
    break;
  case 1n:
    console.log("odd", ["a", "b"][1n as never], Object.is(0n, -0n));
}

const view = new DataView(new ArrayBuffer(9));
view.setBigInt64(1, -2n, true);
console.log("%d %s", view.getBigUint64(1), view.getBigInt64(1, true), { list: [1n, -1n] });

const words = BigInt64Array.of(-1n, 2n ** 63n, "5" as never, 0n).fill(7n, 3);
words[2] *= 3n;
console.log(
  words.sort(),
  new BigUint64Array(words.buffer, 8)[0],
  words.map((word) => word >> 1n).join(),
  words[4],
);

const one: any = 1n;
const faults = [
  () => one + 1,
  () => 1 * one,
  () => +one,
  () => one >>> one,
  () => one / 0n,
  () => one ** -one,
];
for (const fault of [
  ...faults,
  () => Math.trunc(one / one),
  () => BigInt(0.5),
  () => BigInt("1n"),
  () => JSON.stringify(one),
  () => words.set(new Uint8Array(1) as never),
]) {
  try {
    console.log(fault());
  } catch (error) {
    console.log((error as Error).name);
  }
}
