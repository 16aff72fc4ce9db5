// Arguments of every width reach a function that is called within a `try`, and the caller's variables outlast its throw.
function mix(
  a: number,
  b: number,
  text: string,
  c: number,
  flag: boolean,
  d: number,
  e: number,
  list: number[],
): number {
  if (flag) throw new RangeError(`${a} ${b} ${text} ${c} ${d} ${e} ${list}`);
  return a + b + text.length + c + d + e + list.length;
}

function five(a: number, b: number, c: number, d: number, e: number): number {
  if (e === 6) throw a * b - c * d;
  return a - b + c - d + e;
}

let [first, second, third, fourth, fifth, sixth] = [1, 2, 3, 4, 5, 6];
for (let turn = 0; turn < 5; turn++) {
  try {
    console.log(
      mix(turn, turn / 4, "x".repeat(turn), 2 ** 40 + turn, turn % 2 === 1, -turn, turn * 1.5, [turn, 7]),
    );
    console.log(five(turn, turn + 1, turn + 2, turn + 3, turn + 4));
  } catch (error) {
    console.log(error instanceof Error ? error.message : error);
  }
  [first, second, third] = [(second + turn) | 0, third ^ first, Math.imul(fourth, 3)];
  [fourth, fifth, sixth] = [(fifth + 1) | 0, sixth ^ turn, (first - second) | 0];
  console.log(first, second, third, fourth, fifth, sixth);
}
