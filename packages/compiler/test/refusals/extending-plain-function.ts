function Device() {}
class Sensor extends Device {} // refused: class
console.log(new Sensor());
