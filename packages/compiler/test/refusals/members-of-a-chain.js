for (let object = { a: 1 }; object !== null; object = Object.getPrototypeOf(object)) {
  console.log(Object.getOwnPropertyNames(object)); // refused: members
}
