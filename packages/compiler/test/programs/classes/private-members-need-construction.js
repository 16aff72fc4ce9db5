function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

class Base {
  constructor() {
    console.log(attempt(() => this.early()));
  }
}
class Derived extends Base {
  #count = 1;
  #method() {
    return "method";
  }
  get #getter() {
    return "getter";
  }
  early() {
    return [attempt(() => this.#method()), attempt(() => this.#getter), #method in this];
  }
  count() {
    return this.#count;
  }
}
const derived = new Derived();
console.log(derived.early(), Derived.prototype.early());
console.log(
  Object.create(derived).early(),
  attempt(() => Object.create(derived).count()),
);

class WriteOnly {
  set #level(_) {}
  #method() {}
  static read = (object) => object.#level;
  static replace = (object) => {
    object.#method = 1;
  };
}
console.log(
  attempt(() => WriteOnly.read(new WriteOnly())),
  attempt(() => WriteOnly.replace(new WriteOnly())),
);

const stranger = {};
function define() {
  return class {
    #name = 1;
    [stranger.#name] = 2;
  };
}
console.log(attempt(define));
