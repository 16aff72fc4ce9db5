class List {}
console.log(Array.of.call(List, 1).length); // refused: another class
