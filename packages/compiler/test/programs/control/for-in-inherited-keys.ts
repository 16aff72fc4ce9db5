class Device {
  id = 1;
  open() {}
}
class Sensor extends Device {
  unit = "V";
}
Object.assign(Device.prototype, { describe() {}, unit: "none" });
Object.assign(Sensor.prototype, { calibrate() {} });

for (const value of [new Sensor(), new Device(), { plain: true }, [7], new Map([[1, 2]])]) {
  const keys: string[] = [];
  for (const key in value) keys.push(key);
  console.log(keys);
}
