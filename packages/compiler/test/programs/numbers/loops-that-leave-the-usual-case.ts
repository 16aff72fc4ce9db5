// Each loop starts with small integers and indexes within bounds, and meets something else halfway through a turn.
const show = (value: unknown): string => (Object.is(value, -0) ? "-0" : String(value));

function sum(values: number[], count: number, start: number): number {
  let total = start;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
}

function product(values: number[]): number {
  let total = 1;
  for (let i = 0; i < values.length; i++) total *= values[i];
  return total;
}

function dot(a: number[], b: number[], start: number): number {
  let total = start;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The first store must happen once, though a later access of the same turn fails. */
function shift(values: number[], counts: number[], step: number, turns: number): number {
  let at = 0;
  for (let turn = 0; turn < turns; turn++) {
    counts[0]++;
    counts[1] += values[at];
    counts[2]++;
    at += step;
  }
  return at;
}

function spread(values: number[], count: number): void {
  for (let i = 1; i < count; i++) values[i] = values[i - 1] + 1;
}

function column(rows: (number[] | undefined)[], row: number, count: number): string {
  let total = 0;
  try {
    for (let i = 0; i < count; i++) total += (rows[row] as number[])[i];
  } catch {
    return "threw";
  }
  return show(total);
}

function lastOf(bytes: Uint8Array, from: number, count: number): string {
  let last: number | undefined = -1;
  let seen = 0;
  for (let i = 0; i < count; i++) {
    last = bytes[from + i];
    seen ^= last;
  }
  return `${last} ${seen}`;
}

const holey = [1, 2, 3, 4];
delete holey[2];
const lists = [
  [1, 2, 3],
  holey,
  [2 ** 31 - 1, 2 ** 31 - 1, -5],
  [2 ** 47, 2 ** 47, 2 ** 53, 1],
  [-3, 0, 7],
  [],
];
for (const list of lists) {
  const sums = [0, -0, 2 ** 48 - 2].flatMap((start) => [sum(list, list.length, start), sum(list, 4, start)]);
  console.log(sums.map(show).join(), show(product(list)));
  console.log(
    [0, -0].map((start) => show(dot(list, [0, -2, 0, 2 ** 20], start))).join(),
    show(dot(list, list, 0)),
  );
}
for (const step of [1, 2, -1, 2 ** 30, 2 ** 47]) {
  const counts = [0, 0, 0];
  console.log(shift([5, 6, 7, 8], counts, step, 4), counts.join());
}
const grown = [2 ** 31 - 3, 0];
spread(grown, 5);
console.log(grown.join());
for (const count of [0, 2, 3])
  console.log([0, 1, 2].map((row) => column([[1, 2], undefined], row, count)).join());
for (const from of [0, 2, -1, 2 ** 31 - 2, 2 ** 32]) console.log(lastOf(Uint8Array.of(1, 2, 4, 8), from, 3));
