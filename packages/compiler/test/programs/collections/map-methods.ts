const map = new Map([
  ["a", 1],
  ["b", 2],
  ["a", 3],
]);
console.log(map.size, map.set("c", undefined) === map, map.has("c"), map.get("c"), map.get("d"));
console.log(map.delete("a"), map.delete("a"), [...map.set("a", 4).keys()], [...map.values()]);
map.forEach((value, key, owner) => console.log(key, value, owner === map));
const copy = new Map(map);
map.clear();
console.log(map.size, [...map], Object.fromEntries(copy), new Map(Object.entries({ x: 1 })));
