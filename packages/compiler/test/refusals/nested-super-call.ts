class Device {}
class Sensor extends Device {
  constructor() {
    const start = () => super(); // refused: super()
    start();
  }
}
console.log(new Sensor());
