const box = { time: 0 };
const mixed = ["start", 0];
for (const edge of [2 ** 47, 2 ** 48, -(2 ** 47), -(2 ** 48)]) {
  for (let offset = -1; offset <= 1; offset++) {
    box.time = edge + offset;
    mixed[1] = box.time;
    console.log(box.time, mixed[1] === edge, box.time % 1000, box.time | 0, Math.floor(box.time / 1000));
  }
}
let micros = 2 ** 48 - 1500;
for (let i = 0; i < 4; i++) {
  micros += 1000;
  console.log(micros, micros >>> 0, micros * 64, micros * micros);
}
