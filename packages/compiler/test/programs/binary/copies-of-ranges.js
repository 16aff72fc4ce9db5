// `set` of a `subarray` makes no view where nothing could tell, and is two calls everywhere else.
const counting = (Kind, length) => Kind.from({ length }, (_, index) => index + 1);
function attempt(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log(error.name);
  }
}

const bounds = [undefined, 0, 2, -3, 2.9, 99, -99, Number.NaN, Number.POSITIVE_INFINITY, "1", null];
const source = counting(Uint16Array, 8).subarray(1, 7);
for (const start of bounds) {
  for (const end of bounds) {
    const target = new Uint16Array(9).subarray(1);
    target.set(source.subarray(start, end), 1);
    console.log(target.join(""));
  }
}

for (const offset of [undefined, -1, -0.5, 2, 3, 2 ** 32, Number.POSITIVE_INFINITY, "2"]) {
  attempt(() => {
    const target = new Uint8Array(5);
    target.set(counting(Uint8Array, 5).subarray(2), offset);
    return target.join("");
  });
}

const overlapping = counting(Int32Array, 8);
overlapping.set(overlapping.subarray(0, 5), 2);
overlapping.set(overlapping.subarray(4));
console.log(overlapping.join(""));

const narrow = new Uint8Array(3);
console.log(narrow.set(Float32Array.of(1.5, 257, -1, 9).subarray(0, 3)), narrow.join());

class Loud extends Uint8Array {
  constructor(...args) {
    super(...args);
    console.log("made", this.length);
  }
}
narrow.set(new Loud(6).subarray(1, 3));

class Reversing extends Uint8Array {
  set(values) {
    super.set(values.toReversed());
  }
}
const reversing = new Reversing(3);
reversing.set(counting(Uint8Array, 5).subarray(1, 4));
console.log(reversing.join(""));

const byKey = new Map();
console.log(byKey.set(narrow.subarray(1), "value").size);

function noted(name, value) {
  console.log(name);
  return value;
}
const bound = { valueOf: () => noted("converts", 1) };
noted("target", narrow).set(noted("source", narrow).subarray(noted("start", bound)), noted("offset", 0));
noted("target", narrow).set(noted("source", narrow).subarray(noted("start", 1)), noted("offset", 0));

let start = 0;
narrow.set(counting(Uint8Array, 3).subarray(start++, 2), start++);
console.log(narrow.join(""), start);
attempt(() => undefined?.set(narrow.subarray(1)));
attempt(() => narrow.set(new BigInt64Array(2).subarray(1)));
