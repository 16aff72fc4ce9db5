import { Yallist } from "yallist";

const list = new Yallist([1, 2, 3]);
list.push(4);
list.unshift(0);
console.log(
  list.pop(),
  list
    .map((value) => value * 2)
    .toArray()
    .join(),
  list.length,
);
