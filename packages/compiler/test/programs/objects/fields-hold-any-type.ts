function cell(value) {
  return { value, previous: null };
}
const box = cell(1);
for (const next of [2 ** 31, -0, 0.1, 0 / 0, "text", true, undefined, [1], { id: 1 }]) {
  box.previous = box.value;
  box.value = next;
  console.log(box);
}
const maybe = [cell(0), cell(null), cell(undefined), cell(false)];
for (const { value } of maybe) {
  console.log(value === 0, value === null, value == null, value ?? "none");
}
