(function (root, factory) {
  if (typeof define === "function" && define.amd) define([], factory);
  else if (typeof module === "object" && module.exports)
    module.exports = factory(require("./table.module.json"));
  else root.scaled = factory();
})(typeof self !== "undefined" ? self : this, function (table) {
  var SCALE = table.scale;
  function scaled(value) {
    return value * SCALE;
  }
  scaled.scale = SCALE;
  return scaled;
});
