class Settings {
  speed = 100;
  enabled = true;
  next() {
    return this.speed + 1;
  }
}
function update(target, key, value) {
  target[key] = value;
}
const settings = new Settings();
console.log(settings.next());
update(settings, "spe".concat("ed"), "fast");
update(settings, "extra", 1.5);
console.log(settings.next(), settings, new Settings());
update(settings, "next", () => "replaced");
console.log(settings.next());
const point = { x: 1, y: 2 };
for (const axis of "xyz") point[axis] *= 0.5;
console.log(point.x, point);
