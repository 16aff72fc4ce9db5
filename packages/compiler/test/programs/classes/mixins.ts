const Named = (Base) =>
  class extends Base {
    label = "named";
    describe() {
      return `${this.label} ${super.describe()}`;
    }
  };
const Counted = (Base, step) =>
  class extends Base {
    count = 0;
    describe() {
      this.count += step;
      return `${this.count} ${super.describe()}`;
    }
  };
class Pin {
  number = 4;
  describe() {
    return `pin ${this.number}`;
  }
}
class Port {
  letter = "A";
  width = 16;
  describe() {
    return `port ${this.letter}`;
  }
}
class Both extends Named(Counted(Pin, 1)) {}
const Twice = Counted(Counted(Port, 0.5), 10);
for (const item of [new Both(), new Twice(), new (Named(Port))()]) {
  console.log(item.describe(), Object.keys(item), item instanceof Pin, item instanceof Twice);
}
