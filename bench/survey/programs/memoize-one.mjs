import memoizeOne from "memoize-one";

let calls = 0;
const add = memoizeOne((a, b) => {
  calls++;
  return a + b;
});
console.log(add(1, 2), add(1, 2), add(2, 2), calls);
