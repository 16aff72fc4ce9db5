// The least that the kernels need of what Duktape lacks. Nothing is ever rejected.
const jobs = [];

class SimplePromise {
  constructor(executor) {
    this.reactions = [];
    executor((value) => {
      this.value = value;
      for (const reaction of this.reactions) jobs.push(() => reaction(value));
      this.reactions = undefined;
    });
  }

  // biome-ignore lint/suspicious/noThenProperty: it stands in for Promise
  then(reaction) {
    if (this.reactions) this.reactions.push(reaction);
    else jobs.push(() => reaction(this.value));
  }
}

const global = new Function("return this")();
global.Promise = SimplePromise;
global.console = { log: global.print };
global.setTimeout = () => {};
global.runJobs = () => {
  while (jobs.length > 0) jobs.shift()();
};

const single = new Float32Array(1);
Math.fround = (value) => {
  single[0] = value;
  return single[0];
};

Array.from = ({ length }, make) => {
  const array = [];
  for (let index = 0; index < length; index++) array.push(make(undefined, index));
  return array;
};

Array.prototype.fill = function (value) {
  for (let index = 0; index < this.length; index++) this[index] = value;
  return this;
};
