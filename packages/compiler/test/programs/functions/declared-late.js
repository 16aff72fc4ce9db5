// A declared function is made only once a statement can reach it, which no program can tell.
function attempt(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log(error.name);
  }
}

function tokens(text) {
  let at = 0;
  const { length } = text;
  function skip(count) {
    at += count;
  }
  function take(count) {
    skip(count);
    return text.slice(at - count, at);
  }
  const parts = [];
  while (at < length) parts.push(take(2));
  return parts.join("|");
}
attempt(() => tokens("abcdefg"));

function tooEarly(isEarly) {
  if (isEarly) return outer();
  const value = 5;
  return outer();
  function outer() {
    return inner() + 1;
  }
  function inner() {
    return value;
  }
}
attempt(() => tooEarly(false));
attempt(() => tooEarly(true));

function parity(number) {
  const step = 1;
  const later = () => isEven(number);
  function isEven(rest) {
    return rest === 0 || isOdd(rest - step);
  }
  function isOdd(rest) {
    return rest !== 0 && isEven(rest - step);
  }
  return later();
}
attempt(() => [parity(6), parity(7)].join());

function replaced() {
  const before = { which };
  function which() {
    return "declared";
  }
  const read = () => which();
  // biome-ignore lint/suspicious/noFunctionAssign: that is the case
  which = () => "assigned";
  return `${before.which()} ${read()}`;
}
attempt(replaced);

function eachTurn() {
  const made = [];
  for (let turn = 0; turn < 3; turn++) {
    const square = turn * turn;
    made.push(get, get);
    function get() {
      return square;
    }
  }
  return `${made.map((get) => get())} ${made[0] === made[1]} ${made[1] === made[2]}`;
}
attempt(eachTurn);

function* paused() {
  const first = yield 1;
  class Uses {
    value = twice();
  }
  yield new Uses().value;
  function twice() {
    return first * 2;
  }
}
const generator = paused();
console.log(generator.next().value, generator.next(21).value);
