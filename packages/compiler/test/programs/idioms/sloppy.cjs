function attempt(body) {
  try {
    return body();
  } catch (error) {
    return error.name;
  }
}

function receiver() {
  return this;
}
function strictReceiver() {
  "use strict";
  return this;
}
console.log(
  receiver() === globalThis,
  receiver.call(null) === global,
  strictReceiver(),
  this === module.exports,
);
console.log(typeof implicit, typeof define, typeof window, typeof self, typeof Symbol, typeof require);
implicit = 5;
receiver().shared = 6;
console.log(
  typeof implicit,
  globalThis.implicit,
  shared,
  Function("return this")().Math === Math,
  require.main === module,
);

var frozen = Object.freeze({ a: 1 });
var list = Object.freeze([1]);
var readOnly = Object.defineProperty(
  {
    get b() {
      return 2;
    },
  },
  "c",
  { value: 3 },
);
var text = "text";
frozen.a = frozen.z = list[0] = list.length = readOnly.b = readOnly.c = text.extra = 0;
console.log(frozen.a, frozen.z, list[0], readOnly.b, readOnly.c, text.extra);
console.log(delete frozen.a, delete frozen.z, delete readOnly.c, delete list[0]);
console.log(
  attempt(function () {
    "use strict";
    frozen.a = 2;
  }),
  (function named() {
    named = 1;
    return typeof named;
  })(),
);

if (text) {
  function hoisted() {
    return 010;
  }
}
console.log(hoisted());

function aliased(a, b) {
  a = "changed";
  (() => (b = "too"))();
  return [].join.call(arguments) + arguments[0];
}
function unaliased(a) {
  "use strict";
  a = "changed";
  arguments[1] = "set";
  return [a, arguments[0], arguments[1], arguments.length].join();
}
console.log(aliased(1), aliased(1, 2, 3), aliased(), unaliased(1));

function optional() {
  var step = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : 10;
  return arguments[0] + step;
}
function sum() {
  var total = 0;
  for (var index = 0; index < arguments.length; index++) total += arguments[index];
  return total;
}
function tail(first, ...rest) {
  return [rest.length, sum.apply(null, Array.prototype.slice.call(arguments, 1)), ...arguments].join();
}
function shifted() {
  return [].shift.call(arguments) + arguments[0] * arguments.length;
}
function whole() {
  return arguments;
}
console.log(optional(1), optional(1, 2), optional.length, tail(1, 2, 3), shifted(1, 2, 3));
var escaped = whole(1, "b");
console.log(escaped, Array.isArray(escaped), Object.prototype.toString.call(escaped), escaped.slice, [
  ...escaped,
]);

function redeclared(a) {
  var read = () => a;
  var a = a + 1;
  return read();
}
console.log(redeclared(1), Object.prototype.hasOwnProperty.call(frozen, "a"));

// This wrapper runs its function twice, so each run needs variables of its own.
var counters = (function (make) {
  return [make(), make()];
})(function () {
  var count = 0;
  return () => ++count;
});
console.log(counters[0](), counters[0](), counters[1]());

try {
  require("./not-installed");
} catch (error) {
  console.log(error.code, process.env.SOLDER_NEVER_SET);
}

var wrappers = [receiver.call(5), new String("ab"), Object(false)];
console.log(
  wrappers,
  wrappers[0] + 1,
  wrappers[1].toUpperCase(),
  Object.keys(wrappers[1]),
  JSON.stringify(wrappers),
);
console.log(typeof wrappers[0], Object.prototype.toString.call(wrappers[2]), new Number("1.25").toFixed(1));
