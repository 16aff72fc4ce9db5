function attempt(body) {
  try {
    return body();
  } catch (error) {
    return error.name;
  }
}

function Point(x, y) {
  if (!(this instanceof Point)) return new Point(x, y);
  this.x = x;
  this.y = y;
}
console.log(Point(1, 2).sum);
Point.prototype.sum = function () {
  return this.x + this.y;
};
Point.prototype.unit = "mm";
Point.origin = new Point(0, 0);
console.log(Point(1, 2), new Point(3, 4).sum(), Point.origin.unit, Point.prototype.constructor === Point);

function inherits(child, parent) {
  child.prototype = Object.create(parent.prototype, { constructor: { value: child, writable: true } });
}
function Pixel(x, y, shade) {
  Point.call(this, x, y);
  this.shade = shade;
}
inherits(Pixel, Point);
Pixel.prototype.sum = function () {
  return Point.prototype.sum.call(this) + this.shade;
};
function Sprite() {
  Pixel.apply(this, arguments);
}
inherits(Sprite, Pixel);
const sprite = new Sprite(1, 2, 4);
const keys = [];
for (const key in sprite) keys.push(key);
console.log(sprite, sprite.sum(), keys.join(), sprite instanceof Point, Point.origin instanceof Pixel);

class Cursor extends Pixel {
  visible = true;
  sum() {
    return -super.sum();
  }
}
console.log(new Cursor(1, 1, 1), new Cursor(1, 1, 1).sum());

function Stack() {
  this.items = [];
}
const early = new Stack();
Stack.prototype = {
  push(item) {
    this.items.push(item);
    return this;
  },
  get size() {
    return this.items.length;
  },
};
console.log(new Stack().push(1).push(2).size, early.size, early instanceof Stack, new Stack());

function Either(result) {
  this.own = 1;
  return result;
}
class Other {
  constructor(result) {
    return result;
  }
}
class Derived extends Point {
  constructor(result) {
    return result;
  }
}
console.log(new Either(5), new Either([5]), new Other(5), new Other({ a: 1 }), new Derived([]));
console.log([5, undefined].map((result) => attempt(() => new Derived(result))));

function makeKind(label) {
  function Kind() {}
  Kind.prototype.label = label;
  return Kind;
}
const [First, Second] = ["a", "b"].map(makeKind);
console.log(new First().label, new Second().label, new First() instanceof Second);

function Half(full) {
  this.seen = this.describe();
  if (full) this.extra = 1;
  this.last = 2;
}
Half.prototype.describe = function () {
  return `${this.last} ${"last" in this}`;
};
console.log(new Half(true), new Half(false));

function Fault(message) {
  Error.call(this);
  this.message = message;
}
Fault.prototype = Object.create(Error.prototype);
Fault.prototype.name = "Fault";
console.log(String(new Fault("bad")), new Fault("") instanceof Error);

const arrow = () => {};
const { method } = { method() {} };
console.log(
  arrow.prototype,
  attempt(() => new arrow()),
  attempt(() => new method()),
  attempt(() => sprite instanceof arrow),
);

const base = { greet: () => "base" };
const child = { __proto__: base, own: 1 };
console.log(child.greet(), child.__proto__ === base, Object.keys(child), Object.create(null).__proto__);
Object.setPrototypeOf(child, { greet: () => "other" });
console.log(
  child.greet(),
  base.isPrototypeOf(child),
  attempt(() => Object.create(5)),
);
child.__proto__ = null;
console.log(child.greet, Reflect.construct(Point, [1, 2], Pixel) instanceof Pixel);

let scope = {
  depth: 0,
  get twice() {
    return this.depth * 2;
  },
};
const outermost = scope;
for (let level = 1; level < 12; level++) {
  scope = Object.create(scope);
  if (level === 2) scope.depth = level;
}
console.log(
  scope.twice,
  scope.none,
  scope[`dep${"th".slice(early.items.length)}`],
  scope instanceof Object,
  scope instanceof Point,
);
console.log(
  scope.hasOwnProperty("depth"),
  attempt(() => Object.setPrototypeOf(outermost, scope)),
);

function Frame(length) {
  return Object.setPrototypeOf(new Uint8Array(length), Frame.prototype);
}
Object.setPrototypeOf(Frame.prototype, Uint8Array.prototype);
Frame.prototype.last = function () {
  return this[this.length - 1];
};
console.log(new Frame(3).fill(7).last(), new Frame(1) instanceof Uint8Array);
