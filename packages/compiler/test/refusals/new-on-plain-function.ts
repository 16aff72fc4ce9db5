function Point(x: number) {
  this.x = x;
}
console.log(new Point(1).x); // refused: class
