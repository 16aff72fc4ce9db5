// Each `watch` would be refused, if a call of another function could seem to reach it.

function Settings(given) {
  var key, value;
  for (key in given) {
    value = given[key];
    if (typeof value === "function") this[key] = value;
    else this["_" + key] = value;
  }
}

function lastCopied(target, source) {
  var key, value;
  for (key in source) {
    value = source[key];
    target[key] = value;
  }
  return value;
}

function readersOf(source) {
  var readers = [];
  var copy = {};
  for (var key in source) {
    var value = source[key];
    copy[key] = value;
    readers.push(() => value);
  }
  return readers;
}

const clock = {
  year: () => 1999,
  month: () => 12,
  week: () => 52,
  day: () => 31,
  weekday: () => 5,
  hour: () => 23,
  minute: () => 59,
  second: () => 58,
  millisecond: () => 999,
  zone: () => "UTC",
  watch: () => new Proxy({}, {}),
};

const units = ["year", "month", "week", "day", "weekday", "hour", "minute", "second", "millisecond", "zone"];

module.exports = {
  settings: new Settings({ size: 2, describe: () => "two", watch: () => new Proxy({}, {}) }),
  lastCopied,
  readersOf,
  now: () => units.map((unit) => clock[unit]()),
};
