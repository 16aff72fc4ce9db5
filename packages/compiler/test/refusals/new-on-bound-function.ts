function Pin() {}
const Bound = Pin.bind(null);
console.log(new Bound()); // refused: bound
