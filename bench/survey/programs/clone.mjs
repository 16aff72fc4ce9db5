import clone from "clone";

const original = { radio: { channel: 11 }, pins: [1, 2] };
const copy = clone(original);
original.radio.channel = 12;
console.log(JSON.stringify(copy));
