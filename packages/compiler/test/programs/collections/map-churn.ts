const map = new Map();
const cursor = map.keys();
for (let i = 0; i < 2000; i++) {
  map.set(i * 65536, i);
  map.delete((i - 12) * 65536);
}
console.log(map.size, [...map.values()].join(), cursor.next());
let visits = 0;
for (const [key, value] of map) {
  map.delete(key);
  if (++visits < 200) map.set(`key${visits}`, value);
}
console.log(visits, map.size);
