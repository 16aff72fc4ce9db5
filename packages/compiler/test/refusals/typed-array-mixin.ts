const withFirst = (Base) => class extends Base { first() { return this[0]; } };
const Bytes = withFirst(Uint8Array);
console.log(new Bytes(2).first()); // refused: typed array
