const fromWide = "€abcÿ".slice(1);
const narrow = "abcÿ";
console.log(fromWide === narrow, fromWide < narrow, fromWide >= narrow, narrow < "abcĀ");
console.log(new Map([[narrow, 1]]).get(fromWide), { abcÿ: 2 }[fromWide], new Set([narrow, fromWide]).size);
console.log(narrow.includes(fromWide), "€abc".endsWith("bc"), narrow.indexOf("\u0161"));
switch (fromWide) {
  case "abcÿ":
    console.log("matched");
    break;
  default:
    console.log("missed");
}
let built = "";
for (const code of [65, 200, 300, 66]) {
  built += String.fromCharCode(code);
  console.log(built, built.length);
}
