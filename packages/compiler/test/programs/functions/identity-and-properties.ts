function make() {
  return () => 1;
}
console.log(make() === make(), make === make);
const made = [];
for (let i = 0; i < 2; i++) made.push(function constant() {});
console.log(made[0] === made[1], new Set(made).size, made.indexOf(made[1]));
function counted() {
  return ++counted.calls;
}
counted.calls = 0;
console.log(counted(), counted(), Object.keys(counted));
const left = make();
const right = make();
left.tag = "left";
console.log(left.tag, right.tag);
