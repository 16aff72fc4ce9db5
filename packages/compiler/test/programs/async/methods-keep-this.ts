class Base {
  async read() {
    return 10;
  }
}
class Sensor extends Base {
  #offset;
  constructor(offset) {
    super();
    this.#offset = offset;
  }
  static async open(offset) {
    await null;
    return new this(offset);
  }
  async read() {
    await null;
    return (await super.read()) + this.#offset;
  }
  sample = async (...scales) => Promise.all(scales.map(async (scale) => (await this.read()) * scale));
}
const [first, second] = await Promise.all([Sensor.open(1), Sensor.open(0.5)]);
const { sample } = second;
console.log(await Promise.all([first.sample(1, 2), sample(3)]));
