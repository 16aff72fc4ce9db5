class Device {}
console.log(Object.setPrototypeOf([], Device.prototype)); // refused: prototype
