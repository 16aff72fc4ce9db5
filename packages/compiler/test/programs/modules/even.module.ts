import { isOdd } from "./odd.module.js";

console.log("even loads", isOdd(3));
export function isEven(n) {
  return n === 0 || isOdd(n - 1);
}
