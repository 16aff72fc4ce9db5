const join = (...parts) => parts.join("/");
function* expressions() {
  let base = 1;
  console.log(base + (yield) * (base = yield));
  console.log([yield, ...[yield], { key: yield, [yield]: yield }]);
  console.log(join(base, yield, `${yield}-${yield}`));
  const box = { total: 100 };
  box.total += yield;
  const { missing = yield } = box;
  console.log(box, missing, (yield) > 0 ? yield : "no", (yield) || (yield));
  switch (yield) {
    case yield:
      console.log("same");
      break;
    default:
      console.log("different");
  }
  return yield yield;
}
const running = expressions();
let step = 0;
while (!running.next(step).done) step++;
console.log(step);
