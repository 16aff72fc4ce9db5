const object = {};
const keys = [1, "1", 0 / 0, -0, 1.5, 2 ** 32, true, null, undefined, object, [], ""];
const map = new Map();
for (const [index, key] of keys.entries()) {
  map.set(key, index);
}
console.log(map.size, keys.map((key) => map.get(key)).join());
console.log(map.get(0), map.get({}), map.get(Number("x")), map.has(false), [...map.keys()][3]);
console.log(map.set(1, "again").set("new", undefined) === map, map.has("new"), map.get(1));
console.log(map.delete(object), map.delete(object), map.size);
map.clear();
console.log(map, map.get(1));
