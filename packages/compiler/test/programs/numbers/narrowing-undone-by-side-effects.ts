let level = 1;
function raise() {
  level = 2 ** 40 + 0.5;
  return true;
}
if (level < 10 && raise()) console.log(level + 1);
function local(x) {
  const change = () => {
    x = "text";
  };
  if (typeof x === "number" && x >= 0 && x < 4) {
    change();
    return x + 1;
  }
  return x;
}
console.log(local(2), local(9));
const state = { value: 3 };
const alias = state;
if (state.value !== undefined) {
  alias.value = undefined;
  console.log(state.value + 1);
}
