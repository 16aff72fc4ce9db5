import { isEven } from "./even.module.js";

console.log("odd loads first, and can call a hoisted function", isEven(2));
export function isOdd(n) {
  return n !== 0 && isEven(n - 1);
}
