function attempt(action) {
  try {
    action();
    console.log("allowed");
  } catch (error) {
    console.log(error.name);
  }
}
const make = () => ({ level: 1, inner: { level: 2 } });
const frozen = Object.freeze(make());
const open = make();
for (const target of [frozen, open]) {
  attempt(() => target.level++);
  attempt(() => (target.added = 1));
  attempt(() => target.inner.level++);
  attempt(() => delete target.level);
  console.log(Object.isFrozen(target), target);
}
const list = Object.freeze([2, 1]);
attempt(() => list.push(3));
attempt(() => (list[0] = 0));
attempt(() => list.sort());
console.log(list);
