const VIEW = Uint8Array.of(1, 2, 3, 4)["subarray"](1, 3);
function square(x) {
  return x === undefined ? square : x * x;
}
const alias = square;
const SAME = Array.of(alias === square ? 1 : 2, square() === alias ? 1 : 2);
square[0] = 5;
const MARKED = Array.of(0 in square ? 1 : 2);
console.log(VIEW.join(), VIEW.byteOffset, SAME.join(), MARKED.join());

const POWERS = Array.from({ length: 30 }, (_, i) => 10 ** (i - 15));
const WAVES = Float64Array.from({ length: 99 }, (_, i) => Math.sinh(i / 7) + Math.cbrt(i) + Math.tan(i));
const LEVELS = Int8Array.from({ length: 8 }, (_, i) => Math.round(127 * Math.cos((i * Math.PI) / 4)));
console.log(POWERS.every((x, i) => x === 10 ** (i - 15)));
console.log(WAVES.every((x, i) => x === Math.sinh(i / 7) + Math.cbrt(i) + Math.tan(i)));
console.log(LEVELS.join());
