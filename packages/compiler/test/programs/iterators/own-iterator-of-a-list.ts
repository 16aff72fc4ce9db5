const list = [1, 2];
list[Symbol.iterator] = function* () {
  yield 9;
};
class Ring extends Uint8Array {
  *[Symbol.iterator]() {
    yield 7;
  }
}
class Heir extends Ring {}
const described = Object.defineProperty([3, 4], Symbol.iterator, { get: () => () => [5].values() });

for (const each of [list, new Heir(2), described, [6, 8]]) {
  const [first, second] = each;
  console.log(
    [...each].join(),
    first,
    second,
    Array.from(each).join(),
    Math.max(...each),
    new Set(each).size,
  );
  console.log(new Uint8Array(each).join(), Uint8Array.from(each).join());
}

const late = Uint8Array.of(1, 2);
for (const value of late) {
  late[Symbol.iterator] = undefined;
  console.log(value);
}
try {
  console.log([...late].length);
} catch (error) {
  console.log(error instanceof TypeError);
}
