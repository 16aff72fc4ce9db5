function* count() {}
console.log(Object.getPrototypeOf(count())); // refused: generator
