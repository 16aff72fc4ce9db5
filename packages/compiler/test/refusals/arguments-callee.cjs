function self() {
  return arguments.callee; // refused: callee
}
console.log(self());
