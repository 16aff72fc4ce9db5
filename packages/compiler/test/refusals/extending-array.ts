class Stack extends Array {} // refused: Array
console.log(new Stack().length);
