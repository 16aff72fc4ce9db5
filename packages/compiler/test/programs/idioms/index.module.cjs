// The ways in which tools and people pass on what another module exports.
"use strict";
var __createBinding = function (target, source, key) {
  var found = Object.getOwnPropertyDescriptor(source, key);
  if (!found || !("get" in found)) found = { enumerable: true, get: () => source[key] };
  Object.defineProperty(target, key, found);
};
function exportAll(source, target) {
  for (var key in source) {
    if (key !== "default" && !Object.prototype.hasOwnProperty.call(target, key))
      __createBinding(target, source, key);
  }
}
function extend(target, source) {
  for (var key in source) target[key] = source[key];
  return target;
}

var counter = { count: 0, step: () => ++counter.count, unused: () => eval };
exportAll(counter, exports);

var classes = require("./es5-output.module.cjs");
Object.keys(classes).forEach(function (key) {
  Object.defineProperty(exports, key, { enumerable: true, get: () => classes[key] });
});

exports.settings = (given) => extend(extend({}, { rate: 9600, name: "uart" }), given);

"min max".split(" ").forEach(function (name) {
  exports[name] = function () {
    return `${name} ${arguments.length}`;
  };
});
