console.log("started");
let text = "ab";
while (!text.endsWith("c")) text += text;
console.log(text);
