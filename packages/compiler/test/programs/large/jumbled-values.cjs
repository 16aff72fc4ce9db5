// An interpreter, whose one stack holds functions and objects of many kinds.
const words = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  greater: (a, b) => a > b,
  pair: (a, b) => [a, b],
  point: (x, y) => ({ x, y }),
  range: (from, to) => ({ from, to }),
  entry: (key, value) => ({ key, value }),
  named: (name, value) => ({ [name]: value }),
  table: (key, value) => new Map([[key, value]]),
  failure: (message) => new RangeError(message),
  child: (parent) => Object.create(parent),
  get: (object, key) => object[key],
  has: (object, key) => key in object,
  set: (object, key) => {
    object[key] = words;
    return object;
  },
  remove: (object, key) => delete object[key],
  copy: (object) => ({ ...object }),
  isArray: (value) => value instanceof Array,
  method: (object, key) => object.get(key),
  compose: (f, g) => (a, b) => f(g(a, b), b),
};

function run(...program) {
  const stack = [];
  for (const token of program) {
    if (token === "call") {
      const [callee, b, a] = [stack.pop(), stack.pop(), stack.pop()];
      stack.push(callee(a, b));
    } else stack.push(typeof token === "string" && Object.hasOwn(words, token) ? words[token] : token);
  }
  return stack.pop();
}

console.log(run(2, 3, "add", "call", 1, "subtract", "call") === 4);
console.log(run(1, 2, "point", "call", 0, "child", "call", 0, "child", "call", "y", "get", "call") === 2);
console.log(run(1, 2, "range", "call", 0, "copy", "call", "to", "has", "call") === true);
console.log(run("k", 7, "table", "call", "k", "method", "call") === 7);
console.log(run(1, 2, "pair", "call", 0, "isArray", "call") === true);
console.log(run("n", 1, "named", "call", "w", "set", "call", "w", "remove", "call") === true);
console.log(run(5, 3, "add", "subtract", "compose", "call", "call") === 5);
try {
  run(1, 2, 3, "call");
} catch (error) {
  console.log(error instanceof TypeError);
}

const date = run(new Date(0));
for (const unit of ["FullYear", "Month"])
  console.log(date[`setUTC${unit}`].apply(date, [3]) === date.getTime());
