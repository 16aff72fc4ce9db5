const text = "solder";
for (const index of [0, 5, 6, -1, 1.7, 0 / 0, "2", undefined]) {
  console.log(
    [text[index], text.charAt(index), text.at(index)],
    text.charCodeAt(index),
    text.codePointAt(index),
  );
}
let sum = 0;
for (let i = 0; i <= text.length; i++) {
  sum += text.charCodeAt(i);
}
console.log(sum, ""[0], "".length);
try {
  text[0] = "S";
} catch (error) {
  console.log(error.name, text);
}
