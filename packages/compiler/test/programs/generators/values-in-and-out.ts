function* accumulate(total = (console.log("parameters run at the call"), 0)) {
  console.log("body runs at the first next");
  while (total < 10) {
    total += yield total;
  }
  return `final ${total}`;
}
const sums = accumulate();
console.log("created");
for (const amount of ["ignored", 4, 0.5, 20, 1]) {
  console.log(sums.next(amount));
}
console.log([...sums]);
const unfed = accumulate(1);
console.log(unfed.next(), unfed.next());
