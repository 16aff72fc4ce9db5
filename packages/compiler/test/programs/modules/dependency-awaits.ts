import { offset } from "./calibration.module.js";

class Scale {
  static zero = offset;
  weigh(raw) {
    return raw - Scale.zero;
  }
}
console.log("main runs after its dependency", offset);
const scale = new Scale();
for (const raw of [2.5, 10]) {
  console.log(await scale.weigh(raw));
}
