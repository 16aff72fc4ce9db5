const defaults = { gain: 2, unit: "V" };
const sensor = {
  first: 0,
  get early() {
    return this.first;
  },
  ...defaults,
  get level() {
    return this.gain * 10;
  },
  set level(value) {
    this.gain = value / 10;
  },
  last: true,
};
sensor.level = 50;
for (const key of Object.keys(sensor)) console.log(key, sensor[key]);
console.log(sensor, { ...sensor }, JSON.stringify(sensor));
