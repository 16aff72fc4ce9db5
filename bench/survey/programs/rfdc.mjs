import rfdc from "rfdc";

const original = { radio: { channel: 11 }, pins: [1, 2] };
const copy = rfdc()(original);
original.pins.push(3);
console.log(JSON.stringify(copy));
