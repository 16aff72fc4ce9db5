class Led {
  constructor(pin) {
    this.pin = pin;
    this.kind = new.target.name;
  }
}
class Dimmer extends Led {}
class Button {
  pressed = false;
}
const registry = new Map([
  ["led", Led],
  ["dimmer", Dimmer],
  ["button", Button],
]);
for (const [key, Kind] of registry) {
  const part = new Kind(key.length);
  console.log(part, Kind.name, part.constructor.name, new part.constructor(0) instanceof Led);
}
for (const misuse of [() => Led(1), () => new (registry.get("none"))()]) {
  try {
    misuse();
  } catch (error) {
    console.log(error.name);
  }
}
