const overrides = { level: 2 };
const sensor = {
  get level() { return 1; },
  ...overrides, // refused: getter
};
console.log(sensor.level);
