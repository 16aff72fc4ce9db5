function kind() {
  return typeof this;
}
console.log(kind.call(5)); // refused: wrapper
