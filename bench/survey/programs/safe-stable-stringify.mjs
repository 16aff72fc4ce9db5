import stringify from "safe-stable-stringify";

const node = { b: 1, a: [2, "x"] };
node.self = node;
console.log(stringify(node));
