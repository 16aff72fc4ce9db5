function trace(label) {
  console.log(label);
  return label;
}
class Base {
  first = trace("base field");
  constructor(_argument) {
    trace("base constructor");
    this.shared = "from base";
  }
}
class Derived extends Base {
  static tag = trace("static field");
  [trace("computed")] = trace("derived field");
  shared;
  static {
    trace("static block");
  }
  constructor() {
    trace("before super");
    super(trace("argument"));
    trace("after super");
  }
}
console.log(new Derived());
