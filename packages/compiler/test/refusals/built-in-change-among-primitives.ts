for (const [value, prototype] of [[1n, BigInt.prototype]]) {
  prototype.valueOf = () => value; // refused: BigInt.prototype
}
