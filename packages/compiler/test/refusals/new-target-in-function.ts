function describe() {
  return new.target === undefined; // refused: new.target
}
console.log(describe());
