import once from "once";

let calls = 0;
const start = once(() => ++calls);
console.log(start(), start(), start.called);
