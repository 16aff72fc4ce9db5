function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const { map, reduceRight, toReversed, some, splice, unshift, shift, reverse, sort, values } = Array.prototype;

const reads = [];
const watched = {
  length: 3,
  get 0() {
    return reads.push(0);
  },
  get 2() {
    return reads.push(2);
  },
};
console.log(
  attempt(() => map.call(watched)),
  reads,
);
console.log(toReversed.call(watched), reads);

const changing = { 0: "a", 2: "c", length: 3 };
function fillGap(text, value, index, owner) {
  changing[1] = "b";
  delete changing[0];
  return `${text}${index}${value}${owner === changing}`;
}
console.log(reduceRight.call(changing, fillGap, ""));
console.log(some.call({ 0: 1, length: 200_000_000 }, (value) => value === 1));
console.log(map.call("ab", (letter, _, owner) => letter + typeof owner).join());

const queue = { 0: 3, 1: 1, 3: 2, length: 4 };
console.log(unshift.call(queue, 5, 4), JSON.stringify(queue));
console.log(splice.call(queue, 1, 2, 9), JSON.stringify(queue));
console.log(shift.call(queue), JSON.stringify(reverse.call(queue)), JSON.stringify(sort.call(queue)));

const growing = { 0: 1, length: 1 };
for (const value of values.call(growing)) {
  if (value < 3) growing[growing.length++] = value + 1;
  console.log(value);
}
