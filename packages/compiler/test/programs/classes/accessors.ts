class Temperature {
  celsius = 0;
  get fahrenheit() {
    return this.celsius * 1.8 + 32;
  }
  set fahrenheit(value) {
    this.celsius = (value - 32) / 1.8;
  }
}
class Logged extends Temperature {
  get fahrenheit() {
    console.log("get");
    return super.fahrenheit;
  }
  set fahrenheit(value) {
    console.log("set", value);
    super.fahrenheit = value;
  }
}
for (const reading of [new Temperature(), new Logged(), { fahrenheit: 1 }]) {
  console.log((reading.fahrenheit = "212"), reading.fahrenheit++, reading);
}
