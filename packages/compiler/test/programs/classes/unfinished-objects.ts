// Each way in which code can get hold of an object whose constructor has not set its fields.
const size = (part) => (part.table === undefined ? "unset" : part.table.size);
const attempt = (read) => {
  try {
    return read();
  } catch (error) {
    return error.name;
  }
};
class Runner {
  constructor(callback) {
    this.callback = callback;
    console.log("early", attempt(callback));
  }
}

class ByClosure {
  table;
  #secret;
  constructor() {
    this.runner = new Runner(() => [this.table, this.#secret, "late" in this, this.peek()]);
    this.other = new Runner(() => this.table.size);
    this.table = { size: 1 };
    this.#secret = 2;
    this.late = 3;
  }
  peek() {
    return typeof this.late;
  }
}
for (const one of [new ByClosure(), new ByClosure()]) console.log(one.runner.callback(), one.table.size);

class Child {
  constructor(parent) {
    this.parent = parent;
  }
  owner() {
    return this.parent;
  }
}
class ByField {
  constructor() {
    this.child = new Child(this);
    console.log("field", this.child.owner().table);
    this.table = { size: 4 };
  }
}
console.log(new ByField().table.size);

let latest;
const readLatest = () => latest.count;
class ByGlobal {
  constructor(fails) {
    latest = this;
    if (fails) throw new RangeError("failed");
    this.count = 5;
  }
}
console.log(new ByGlobal(false).count, readLatest());
console.log(attempt(() => new ByGlobal(true).count));
setTimeout(() => console.log("for good", readLatest()));

const listed = [];
const readListed = () => listed[0].count;
const list = (part) => listed.push(part);
class ByArray {
  constructor() {
    list(this);
    console.log("array", readListed());
    this.count = 6;
  }
}
console.log(new ByArray().count);

function toss(part) {
  throw part;
}
class ByThrow {
  constructor() {
    toss(this);
    this.table = { size: 7 };
  }
}
try {
  new ByThrow();
} catch (part) {
  console.log("thrown", size(part));
}

class ByPromise {
  constructor(report) {
    report(this);
    if (latest) throw new RangeError("failed");
    this.count = 8;
  }
}
new Promise((resolve) => new ByPromise(resolve)).then((part) => console.log("promised", part.count));

// An access proves that its object is there, but not to a handler, to another branch, or ahead of a loop.
function twice(point, isRead) {
  try {
    if (isRead) console.log(point.x);
    return point.y;
  } catch {
    return `${point} ${attempt(() => point.y)}`;
  }
}
function sum(point, turns) {
  let total = 0;
  for (let turn = 0; turn < turns; turn++) total += point.x + point.y;
  return total;
}
for (const point of [{ x: listed.length, y: listed.length + 1 }, undefined, null, { x: 3, y: 4 }]) {
  console.log(twice(point, true), twice(point, false), sum(point, 0));
  console.log(attempt(() => sum(point, 3)));
}
