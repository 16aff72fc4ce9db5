const list = [3, "3", 0, null, 3, undefined];
for (const wanted of [3, "3", -0, null, undefined, false]) {
  console.log(list.indexOf(wanted), list.lastIndexOf(wanted), list.includes(wanted));
}
console.log(list.indexOf(3, 1), list.indexOf(3, -1), list.lastIndexOf(3, -3), list.includes(3, 5));
const pins = [
  { id: 1, used: true },
  { id: 2, used: false },
  { id: 3, used: false },
];
const free = (pin) => !pin.used;
console.log(pins.find(free), pins.findIndex(free), pins.findLast(free), pins.findLastIndex(free));
console.log(
  pins.find((pin) => pin.id > 5),
  pins.some(free),
  pins.every(free),
);
console.log([].some(free), [].every(free), pins.indexOf({ id: 1, used: true }));
