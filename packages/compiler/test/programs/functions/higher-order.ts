const compose =
  (...steps) =>
  (input) =>
    steps.reduce((value, step) => step(value), input);
const identity = (value) => value;
function memoize(compute) {
  const known = new Map();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key);
  };
}
console.log(
  compose(
    (n) => n + 1,
    String,
    (text) => text.repeat(2),
    Number,
    Math.sqrt,
    Math.floor,
  )(11),
);
console.log(identity(1) + 1, identity("1") + 1, identity(identity)([1]));
const square = memoize((n) => {
  console.log("computing", n);
  return n * n;
});
console.log(square(4), square(4), square("4"));
