function check(level) {
  try {
    if (level > 2) throw new RangeError(`level ${level} is too high`);
    console.log("accepted", level);
  } finally {
    console.log("checked", level);
  }
}
setTimeout(() => console.log("the timer never runs"), 0);
for (let level = 1; level < 5; level++) {
  check(level);
}
console.log("not reached");
