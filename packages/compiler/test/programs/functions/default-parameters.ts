let made = 0;
function describe(a, b = a * 2, c = [made++], d = () => a) {
  a = "changed";
  return [b, c, d()];
}
console.log(describe(1), describe(1, undefined, null), describe(1, 0), describe());
function separate(x, read = () => x) {
  var x = "body";
  return [x, read()];
}
console.log(separate("parameter"));
function forward(a = b, b = 1) {
  return a + b;
}
console.log(forward(2));
try {
  forward();
} catch (error) {
  console.log(error.name);
}
