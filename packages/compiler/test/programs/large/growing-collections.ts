const map = new Map();
const dictionary = {};
for (let i = 0; i < 300; i++) {
  map.set(i * 7919, i);
  dictionary[`k${(i * 31) % 211}`] = i;
}
for (let i = 0; i < 300; i += 3) map.delete(i * 7919);
console.log(map.size, map.get(299 * 7919), Object.keys(dictionary).length, dictionary.k210);
const numbers = Array.from({ length: 1000 }, (_, index) => (index * 7919) % 1009);
numbers.sort((a, b) => a - b);
console.log(numbers[0], numbers[500], numbers.at(-1));
console.log(numbers);
let text = "";
for (let i = 0; i < 1000; i++) text += i;
console.log(text.length, text.indexOf("998999"));
