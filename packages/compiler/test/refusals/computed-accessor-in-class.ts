const key = ["le", "vel"].join("");
class Sensor {
  get [key]() { return 1; } // refused: getter
}
console.log(new Sensor()[key]);
