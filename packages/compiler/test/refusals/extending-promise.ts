class Task extends Promise {
  constructor() {
    super((resolve) => resolve(1)); // refused: Promise
  }
}
console.log(new Task() instanceof Task);
