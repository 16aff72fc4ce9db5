export class Device {
  static count = 0;
  id = ++Device.count;
}
export function describe() {
  return "a";
}
export default function () {
  return "default of a";
}
