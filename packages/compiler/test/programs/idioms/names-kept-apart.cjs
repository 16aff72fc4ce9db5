const { settings, lastCopied, readersOf, now } = require("./library/settings.module.cjs");

console.log(settings.describe(), settings._size, Object.keys(settings).join());
console.log(
  lastCopied({}, { a: 1, b: 2 }),
  readersOf({ a: 1, b: 2 })
    .map((read) => read())
    .join(),
);
console.log(now().join());
