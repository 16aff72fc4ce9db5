function attempt(body) {
  try {
    return body();
  } catch (error) {
    return error.name;
  }
}

const sensor = { id: 7 };
let reading = 1;
Object.defineProperty(sensor, "hidden", { value: 2, writable: true });
Object.defineProperties(sensor, {
  fixed: { value: 3, enumerable: true },
  level: { get: () => reading++, set: (value) => (reading = value), enumerable: true, configurable: true },
  twice: {
    get() {
      return this.id * 2;
    },
  },
});
sensor.hidden++;
sensor.level = 10;
console.log(sensor, sensor.hidden, sensor.twice, JSON.stringify(sensor), { ...sensor });
console.log(
  Object.getOwnPropertyNames(sensor).join(),
  "twice" in sensor,
  sensor.propertyIsEnumerable("hidden"),
);
console.log(
  attempt(() => (sensor.fixed = 1)),
  attempt(() => (sensor.twice = 1)),
  attempt(() => delete sensor.fixed),
  attempt(() => Object.defineProperty(sensor, "fixed", { value: 4 })),
  attempt(() => Object.defineProperty(sensor, "fixed", { value: 3 }) === sensor),
  attempt(() => Object.defineProperty(sensor, "both", { value: 4, get() {} })),
);
for (const key of ["id", "hidden", "twice", "none"]) {
  const found = Object.getOwnPropertyDescriptor(sensor, key);
  console.log(
    key,
    found && [found.value, typeof found.get, found.writable, found.enumerable, found.configurable].join(),
  );
}

const heir = Object.create(sensor);
heir.hidden = 9;
heir.id = 1;
heir.level = 20;
console.log(
  Object.keys(heir),
  heir.twice,
  sensor.hidden,
  reading,
  attempt(() => (heir.fixed = 1)),
);
Object.defineProperty(sensor, "id", { enumerable: false });
console.log(delete sensor.level, Object.keys(sensor), sensor.id);

const registers = {};
for (let index = 0; index < 3; index++) {
  Object.defineProperty(registers, `r${index}`, { get: () => index * 4, enumerable: index !== 1 });
}
console.log(Object.entries(registers).join(" "), registers.r1);

class Timer {
  static zero = 0;
  start() {}
  get left() {
    return 1;
  }
}
console.log(Object.getOwnPropertyNames(Timer.prototype).join(), Reflect.ownKeys(Timer).join());
console.log(
  Object.getOwnPropertyDescriptor(Timer.prototype, "left").enumerable,
  Object.getOwnPropertyNames([1]),
);
console.log(Object.defineProperty(() => {}, "name", { value: "renamed" }).name);

const secrets = new WeakMap([[sensor, "first"]]);
const marked = new WeakSet();
const frozenKey = Object.freeze([]);
secrets.set(frozenKey, 2).set(sensor, "second");
marked.add(sensor).add(Timer);
console.log(
  secrets.get(sensor),
  secrets.get(heir),
  secrets.get(frozenKey),
  secrets.has(5),
  marked.has(Timer),
  secrets,
);
console.log(
  secrets.delete(sensor),
  secrets.has(sensor),
  marked.has(sensor),
  attempt(() => marked.add(5)),
);

function Gauge() {
  this.level = this.limit = 5;
}
Gauge.prototype = Object.defineProperties(
  {},
  { level: { set: (value) => (reading = value) }, limit: { value: 1, writable: true } },
);
console.log(new Gauge(), reading);
