class Sensor {}
console.log(Reflect.construct(Sensor, [], Sensor.bind(null))); // refused: bound
