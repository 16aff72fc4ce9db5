const text = "a😀é€";
const units = (value) =>
  value
    .split("")
    .map((unit) => unit.charCodeAt(0).toString(16))
    .join(" ");
console.log(text, text.length, [...text].length, units(text));
console.log(text.codePointAt(1), text.codePointAt(2), text.indexOf("\ude00"));
const high = text.slice(1, 2);
const low = text.slice(2, 3);
console.log(high + low, high + low === "😀", units(low + high), [...(low + high)].length);
console.log(JSON.stringify(high), high);
console.log(String.fromCodePoint(0x1f600, 65), String.fromCharCode(0xd83d, 0xde00, 65536 + 66));
console.log(units("x".padEnd(4, "😀")));
try {
  String.fromCodePoint(0x110000);
} catch (error) {
  console.log(error.name);
}
