class Base {
  constructor() {
    this.report();
  }
  report() {}
}
class Derived extends Base {
  count = 5;
  ratio = 0.5;
  ready = true;
  items = [1];
  report() {
    console.log(this.count, this.count + 1, this.ratio, this.ready, this.items?.length);
    console.log("count" in this, Object.keys(this), this);
  }
}
new Derived().report();
class Early {
  before = this.after;
  viaMethod = this.read();
  after = 3;
  read() {
    return this.after * 2;
  }
}
console.log(new Early());
