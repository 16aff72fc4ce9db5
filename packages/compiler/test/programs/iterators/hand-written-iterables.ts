class Countdown {
  constructor(private left: number) {}
  [Symbol.iterator]() {
    return this;
  }
  next() {
    return this.left > 0 ? { value: this.left--, done: false } : { value: "ignored", done: true };
  }
}
console.log([...new Countdown(3)], Math.max(...new Countdown(4)));
console.log(Array.from(new Countdown(2), (value, index) => value * 10 + index));
console.log(new Set(new Countdown(2)), Uint8Array.from(new Countdown(3)));
const shared = new Countdown(5);
const [first, , third] = shared;
console.log(first, third, [...shared], [...shared]);
const truthy = { [Symbol.iterator]: () => ({ next: () => ({ done: "yes", value: 1 }) }) };
console.log([...truthy]);
