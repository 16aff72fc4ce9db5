class Shared {
  constructor() {
    return { shared: true }; // refused: constructor
  }
}
console.log(new Shared());
