const values = [1, 1.5, "2", "", true, null, undefined, [], [3], {}];
for (const left of values) {
  const row = [];
  for (const right of values) {
    row.push(left + right);
  }
  console.log(row.map((sum) => (typeof sum === "string" ? `"${sum}"` : sum)).join(" "));
}
console.log(1 + 2 + "3", "1" + 2 + 3);
let total = 0;
for (const part of [1, true, "x", 2]) {
  total += part;
  console.log(total);
}
