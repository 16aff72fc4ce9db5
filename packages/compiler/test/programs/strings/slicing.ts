const text = "firmware";
const ranges = [
  [0, 4],
  [4],
  [-4],
  [-4, -1],
  [5, 2],
  [-99, 99],
  [0 / 0, 2.9],
  [2, undefined],
  [2, null],
  [1 / 0],
];
for (const [start, end] of ranges) {
  console.log([text.slice(start, end), text.substring(start, end)]);
}
