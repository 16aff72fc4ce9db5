const nested = [1, [2, [3, null]], undefined, { toString: () => "custom" }, -0];
console.log(nested.join(), nested.join(""), nested.join(undefined), nested.join(null), `${nested}`);
const cyclic = [1];
cyclic.push(cyclic, 2);
console.log(cyclic.join("-"));
const letters = ["a", "b"];
for (const [index, letter] of letters.entries()) {
  console.log(index, letter);
}
const iterator = letters.values();
console.log(iterator.next(), iterator[Symbol.iterator]() === iterator);
letters.push("c");
console.log([...iterator], [...letters.keys()]);
letters.push("d");
console.log(iterator.next());
