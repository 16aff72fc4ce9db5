import { parse, stringify } from "flatted";

const node = { name: "root" };
node.self = node;
const text = stringify(node);
console.log(text, parse(text).self.self.name);
