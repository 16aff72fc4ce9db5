export class Device {
  kind = "b";
}
export function describe() {
  return "b";
}
