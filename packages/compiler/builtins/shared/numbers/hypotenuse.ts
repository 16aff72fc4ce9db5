import { abs, appendElement, libm } from "solder:intrinsics";

/** Scales by the longest side so that no square overflows, and sums with Kahan's compensation. */
export function hypotenuse(values: number[]): number {
  const sides: number[] = [];
  let longest = 0;
  let hasNaN = false;
  for (const value of values) {
    const side = abs(+value);
    appendElement(sides, side);
    if (side !== side) hasNaN = true;
    else if (side > longest) longest = side;
  }
  if (longest === Infinity) return Infinity;
  if (hasNaN) return NaN;
  if (longest === 0) return 0;
  let sum = 0;
  let lost = 0;
  for (const side of sides) {
    const ratio = side / longest;
    const term = ratio * ratio - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return libm("sqrt", sum) * longest;
}
