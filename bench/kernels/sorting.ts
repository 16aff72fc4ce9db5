interface Reading {
  sensor: number;
  value: number;
}

let seed = 1;
function random(): number {
  seed = (Math.imul(seed, 1_103_515_245) + 12_345) | 0;
  return (seed >>> 16) & 0x7fff;
}

const readings: Reading[] = [];
for (let sensor = 0; sensor < 300; sensor++) readings.push({ sensor, value: 0 });
const values: number[] = [];
let digest = 0;
for (let round = 0; round < 8; round++) {
  values.length = 0;
  for (const reading of readings) {
    reading.value = random() % 1000;
    values.push(random());
  }
  readings.sort((a, b) => a.value - b.value || a.sensor - b.sensor);
  values.sort((a, b) => b - a);
  for (let i = 0; i < readings.length; i++)
    digest = (digest * 31 + readings[i].sensor + values[i]) & 0xffffff;
}
console.log(digest);
console.log("done");
setTimeout(() => {}, 3_600_000);
