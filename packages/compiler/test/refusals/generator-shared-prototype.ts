async function* count() {}
console.log(typeof Object.getPrototypeOf(count).prototype); // refused: generator
