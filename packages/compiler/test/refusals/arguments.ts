function count() {
  return arguments.length; // refused: arguments
}
console.log(count());
