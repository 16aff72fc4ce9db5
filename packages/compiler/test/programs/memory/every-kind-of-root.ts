const fresh = (id) => ({ label: `item ${id}` });
function churn() {
  for (let i = 0; i < 300; i++) sink = [fresh(i), fresh(i)];
}
let sink;
class Holder {
  static kept = fresh(1);
  #kept = fresh(2);
  read() {
    return this.#kept;
  }
}
const holder = new Holder();
const closure = (
  (kept) => () =>
    kept
)(fresh(3));
function* suspended() {
  yield [fresh(4), yield];
}
const generator = suspended();
generator.next();
const map = new Map([[fresh(5), fresh(6)]]);
setTimeout((kept) => console.log(kept, sink.length), 1, fresh(7));
Promise.resolve(fresh(8)).then(console.log);
function pendingReturn() {
  try {
    return fresh(9);
  } finally {
    churn();
  }
}
try {
  try {
    throw fresh(10);
  } finally {
    churn();
  }
} catch (kept) {
  console.log(kept);
}
console.log(pendingReturn(), Holder.kept, holder.read(), closure(), generator.next().value, map);
