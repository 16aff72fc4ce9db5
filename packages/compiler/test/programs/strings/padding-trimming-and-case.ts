console.log([
  "5".padStart(3, "0"),
  "5".padEnd(4, "ab"),
  "long".padStart(2),
  "x".padStart(3),
  "x".padEnd(3, ""),
]);
const spaced = "\ufeff\u00a0 \t\n mid dle \r\v\f\u2003";
console.log(spaced.trim(), spaced.trimStart().length, spaced.trimEnd().length, "\u200b".trim().length);
console.log("Mixed 123 [@`{]".toUpperCase(), "Mixed 123 [@`{]".toLowerCase());
console.log("a".concat(1, null, [2, 3]));
for (const count of [0, 2.9, -1, 1 / 0]) {
  try {
    console.log(["ab".repeat(count)]);
  } catch (error) {
    console.log(error.name);
  }
}
