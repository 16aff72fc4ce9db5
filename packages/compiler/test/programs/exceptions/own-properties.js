function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const error = new RangeError("too hot", { cause: 7 });
for (const key of ["message", "cause", "stack"]) {
  console.log(
    Object.hasOwn(error, key),
    delete error[key],
    Object.hasOwn(error, key),
    key in error,
    error[key],
  );
}
error.message = "again";
console.log(
  Object.keys(error),
  attempt(() => delete Object.freeze(new Error("kept")).message),
);

class Guarded extends Error {
  get message() {
    return "from the getter";
  }
  get cause() {
    return "from the getter";
  }
  get stack() {
    return 0;
  }
}
const [bare, told] = [new Guarded(), new Guarded("own", { cause: 1 })];
console.log(bare.message, bare.cause, told.message, told.cause, typeof told.stack, Object.keys(told));

class Late extends Error {
  #status = 404;
  get message() {
    return `status ${this.#status}`;
  }
}
console.log(new Late().message);

const many = new AggregateError([1, 2], "both");
console.log(many.errors, Object.keys(many), delete many.errors, "errors" in many);

const heir = Object.create(Error.prototype);
console.log(heir.stack, "stack" in heir, Object.prototype.toString.call(heir));

const pattern = /a/g;
console.log(
  attempt(() => delete pattern.lastIndex),
  Object.getOwnPropertyNames(pattern),
);
console.log(Object.getOwnPropertyDescriptor(pattern, "lastIndex").configurable);
