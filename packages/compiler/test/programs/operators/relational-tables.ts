const values = [2, 10, "2", "10", "a", "B", "", true, null, undefined, [3], "\uffff", "😀"];
function relation(a, b) {
  if (a < b) return "<";
  if (a > b) return ">";
  if (a <= b && a >= b) return "=";
  return "?";
}
for (const left of values) {
  let row = "";
  for (const right of values) {
    row += relation(left, right);
  }
  console.log(row);
}
