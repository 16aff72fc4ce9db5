"use strict";

function curry(operation) {
  return function curried(first, second) {
    return arguments.length > 1 ? operation(first, second) : (later) => operation(first, later);
  };
}

exports.add = curry((a, b) => a + b);
exports.subtract = curry((a, b) => a - b);
exports.multiply = curry((a, b) => a * b);
exports.pair = curry((a, b) => [a, b]);
exports.join = curry((a, b) => `${a}-${b}`);
exports.repeat = curry((text, count) => text.repeat(count));
// It would be refused if a call of another could seem to reach it.
exports.watch = curry((target, handler) => new Proxy(target, handler));
