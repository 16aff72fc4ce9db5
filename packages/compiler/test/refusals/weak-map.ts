const notes = new WeakMap(); // refused: WeakMap
console.log(notes.has({}));
