function* count() {}
console.log(typeof count.prototype); // refused: generator
