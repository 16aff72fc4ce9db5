const short = 1;
let next = 0;
const literal = {
  short,
  [`key${next++}`]: next++,
  [`key${next++}`]: next++,
  twice: "first",
  0x10: "hex",
  method() {
    return this.short;
  },
  get total() {
    return this.short + next;
  },
  set total(value) {
    this.short = value - next;
  },
  ["twice"]: "second",
};
literal.total = 10;
console.log(Object.keys(literal), literal.twice, literal.method(), literal.total, literal.key2);
