const map = new Map([
  ["a", 1],
  ["b", 2],
  ["c", 3],
]);
for (const [key, value] of map) {
  console.log(key, value);
  if (key === "a" && value === 1) {
    map.delete("b");
    map.delete("a");
    map.set("a", 10).set("c", 30);
  }
}
map.forEach((value, key, all) => {
  console.log(key, value, all === map);
});
const iterator = map.values();
console.log(iterator.next());
map.clear();
map.set("z", 26);
console.log(iterator.next(), iterator.next());
map.set("late", 0);
console.log(iterator.next());
