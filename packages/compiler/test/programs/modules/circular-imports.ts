import { isEven } from "./even.module.js";
import { isOdd } from "./odd.module.js";

const groups = { even: [], odd: [] };
for (let n = 0; n < 8; n++) {
  if (isEven(n)) {
    groups.even.push(n);
  }
  if (isOdd(n)) {
    groups.odd.push(n);
  }
}
console.log(groups);
console.log([1, 2].map(isEven));
