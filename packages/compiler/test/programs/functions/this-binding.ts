function owner() {
  return this?.id;
}
const first = {
  id: 1,
  owner,
  arrow() {
    return () => () => this.id;
  },
  nested() {
    return owner();
  },
};
const second = { id: "two", owner: first.owner };
console.log(first.owner(), second.owner(), owner(), first.nested(), first["owner"]());
const detached = first.owner;
console.log(detached(), (0, first.owner)(), first?.owner());
second.borrowed = first.arrow()();
console.log(second.borrowed());
console.log(
  [1, 2].map(function (n) {
    return n + this.id;
  }, second),
);
