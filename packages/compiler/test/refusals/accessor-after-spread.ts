const defaults = { gain: 2 };
const sensor = {
  ...defaults,
  get level() { return this.gain; }, // refused: getter
};
console.log(sensor.level);
