const add = new Function("a", "b", "return a + b"); // refused: Function
console.log(add(1, 2));
