import stringify from "fast-json-stable-stringify";

console.log(stringify({ c: 8, b: [{ z: 6, y: 5 }, 7], a: "x" }));
