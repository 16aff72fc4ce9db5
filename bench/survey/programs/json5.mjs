import JSON5 from "json5";

console.log(JSON5.stringify(JSON5.parse("{rate: 0x10, /* Hz */ name: 'node', pins: [1, 2,],}")));
