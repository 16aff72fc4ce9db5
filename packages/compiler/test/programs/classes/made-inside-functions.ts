function define(unit) {
  return class Quantity {
    static made = 0;
    #amount;
    constructor(amount) {
      this.#amount = amount;
      Quantity.made++;
    }
    toString() {
      return this.#amount + unit;
    }
    static owns(value) {
      return #amount in value;
    }
  };
}
const Volts = define("V");
const Amps = define("A");
const supply = new Volts(3.3);
console.log(`${supply} ${new Amps(2)} ${new Volts(5)}`, Volts.made, Amps.made);
console.log(Volts === Amps, supply instanceof Volts, supply instanceof Amps);
console.log(Volts.owns(supply), Amps.owns(supply));
