// Sums of whole numbers have no bound, and are compared by their bits where that is exact.
function doubled(start: number, times: number): number {
  let number = start | 0;
  for (let turn = 0; turn < times; turn++) number += number;
  return number;
}

const sizes = [0, 31, 32, 47, 48, 49, 60, 1100];
const positive = sizes.flatMap((times) => [doubled(1, times), doubled(3, times) - 1]);
const whole = [...positive, ...sizes.map((times) => doubled(-1, times))];
whole.push(doubled(1, 1100) - doubled(1, 1100));

const digit = (holds: boolean): string => (holds ? "1" : "0");
for (const number of whole) {
  const size = Math.abs(number);
  let line = "";
  for (const other of whole) line += digit(number < other) + digit(size <= other) + digit(other < size);
  for (const small of Int32Array.of(0, -1, 2 ** 31 - 1, -(2 ** 31)))
    line += digit(number < small) + digit(number >= small) + digit(small < number);
  console.log(line, number + 1, number - 1, 5 + number, number - size, Math.min(size, positive[3]));
  console.log(Math.min(number, 7), Math.min(size, number), Math.max(number, size), Math.max(-7, number));
}
