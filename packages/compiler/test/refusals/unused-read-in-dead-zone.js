const unused = level; // refused: before its declaration
const level = 1;
console.log(level);
