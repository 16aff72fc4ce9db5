// Functions that have the names of Babel's helpers, and loops that look as if they copied one object.
var calls = 0;
function _defineProperty(object, key, value) {
  object[key] = value;
  return object;
}
function _createClass(made, methods) {
  calls++;
  for (const { key, value } of methods || []) made.prototype[key] = value;
  return made;
}
function _callSuper() {
  return 1;
}
function isNativeReflectConstruct() {
  return false;
}
function construct() {
  return "mine";
}
function Part() {
  _defineProperty(this, "level", 1);
  this.made = [construct(Part, arguments, this.constructor), _callSuper(this, Part, [])].join();
}
Object.defineProperty(Part.prototype, "level", { set: (value) => console.log("set", value) });
_createClass(Part, [{ key: "size", value: () => 2 }]);
console.log(new Part().made, isNativeReflectConstruct(), calls, Object.keys(Part.prototype).join());

var source = { a: 1, b: 2 };
var copy = {};
function swap() {
  source = { a: source.a + 8 };
}
for (var key in source) {
  swap();
  copy[key] = source[key];
}
console.log(copy.a, copy.b);
source = { a: 1, b: 2 };
Object.keys(source).forEach((name) => {
  copy[name] = source[name];
  swap();
});
console.log(copy.a, copy.b);

const fixed = { a: 1, b: 2 };
function skip() {
  current = "b";
}
for (var current in fixed) {
  skip();
  copy[current] = fixed[current] + 1;
}
function __getOwnPropNames() {
  return ["other"];
}
for (const name of __getOwnPropNames(fixed)) copy[name] = fixed[name];
console.log(copy.a, copy.b, Object.keys(copy).join());
