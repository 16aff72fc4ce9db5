class Shape {
  static count = 0;
  static sides = 0;
  static create() {
    this.count++;
    return new this();
  }
  static get label() {
    return `${this.sides} sides`;
  }
  sides() {
    return this.constructor.sides;
  }
}
class Square extends Shape {
  static sides = 4;
  static create() {
    console.log("square");
    return super.create();
  }
}
Shape.create();
console.log(Square.count, Object.hasOwn(Square, "count"));
console.log(Square.create().sides(), Square.label, Shape.label);
Shape.count = 10;
console.log(Shape.count, Square.count, Object.keys(Square));
