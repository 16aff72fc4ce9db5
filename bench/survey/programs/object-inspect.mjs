import inspect from "object-inspect";

console.log(inspect({ name: "node", pins: [1, 2], nested: { on: true } }));
