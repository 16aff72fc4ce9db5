function build(order) {
  const result = {};
  for (const letter of order) {
    if (letter === "a") result.a = 1;
    if (letter === "b") result.b = 2.5;
    if (letter === "c") result.c = undefined;
  }
  return result;
}
for (const order of ["abc", "cba", "bab", "c", ""]) {
  const built = build(order);
  console.log(built, Object.keys(built).join(""), JSON.stringify(built), "c" in built, built.a + 1);
}
