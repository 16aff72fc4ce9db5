const text = "abcabcab";
for (const needle of ["ab", "cab", "", "x", "abcabcabc"]) {
  console.log(text.indexOf(needle), text.lastIndexOf(needle), text.includes(needle));
  console.log(text.startsWith(needle), text.endsWith(needle));
}
for (const from of [-1, 1, 6, 99]) {
  console.log(text.indexOf("ab", from), text.lastIndexOf("ab", from), text.indexOf("", from));
  console.log(text.startsWith("bc", from), text.endsWith("c", from), text.includes("ca", from));
}
console.log("a1null".indexOf(1), "a1null".includes(null));
console.log("aaab".indexOf("aab"));
