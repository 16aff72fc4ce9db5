import split from "split2";

const lines = split();
lines.on("data", (line) => console.log(line));
lines.write("first\nsec");
lines.end("ond\nthird");
