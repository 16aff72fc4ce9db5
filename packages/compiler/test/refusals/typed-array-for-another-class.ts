function Samples() {}
console.log(Reflect.construct(Uint8Array, [2], Samples)[0]); // refused: unrelated
