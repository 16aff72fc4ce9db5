class Countdown {
  constructor(from) {
    this.left = from;
  }
  [Symbol.iterator]() {
    console.log("iterator");
    return this;
  }
  next() {
    const left = this.left--;
    return {
      get done() {
        console.log("done?");
        return left ? 0 : "yes";
      },
      get value() {
        console.log("value");
        return left;
      },
    };
  }
}
console.log([...new Countdown(2)]);
const [, second] = new Countdown(3);
console.log(second, new Set(new Countdown(1)));

let reads = 0;
const countdown = {
  [Symbol.iterator]() {
    let left = 3;
    return {
      get next() {
        reads++;
        return () => ({ value: left, done: left-- === 0 });
      },
    };
  },
};
function* relay() {
  yield* countdown;
}
console.log([...countdown].join(), [...relay()].join(), reads);
