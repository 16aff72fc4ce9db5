class Base {
  #id = "base";
  constructor() {
    try {
      this.peek();
    } catch (error) {
      console.log("too early:", error.name);
    }
  }
  peek() {}
  static idOf(value) {
    return value.#id;
  }
  static owns(value) {
    return #id in value;
  }
}
class Derived extends Base {
  #id = 2;
  peek() {
    return this.#id;
  }
}
const derived = new Derived();
console.log(Base.idOf(derived), derived.peek(), Base.owns(derived), Base.owns({ id: 1 }));
try {
  Base.idOf({ ...derived });
} catch (error) {
  console.log(error.name);
}
