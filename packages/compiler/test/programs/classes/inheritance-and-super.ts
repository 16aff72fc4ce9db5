class Device {
  constructor(name) {
    this.name = name;
  }
  describe() {
    return this.name;
  }
}
class Sensor extends Device {
  describe() {
    return `sensor ${super.describe()}`;
  }
}
class Thermometer extends Sensor {
  constructor(name, unit) {
    super(name.toUpperCase());
    this.unit = unit;
  }
  describe() {
    const inherited = () => super.describe();
    return `${inherited()} in ${this.unit}`;
  }
}
for (const device of [new Device("a"), new Sensor("b"), new Thermometer("c", "K")]) {
  console.log(device.describe(), device, device.constructor === Sensor);
}
