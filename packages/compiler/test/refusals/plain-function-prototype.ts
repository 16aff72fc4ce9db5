function Point() {}
Point.prototype.x = 1; // refused: class
console.log(Point.prototype.x);
