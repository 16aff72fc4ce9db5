import Long from "long";

console.log(
  Long.fromString("9007199254740993").multiply(3).add(1).toString(),
  new Long(-1, 0x7fffffff).toString(16),
);
