Math.random = () => 0.5; // refused: built-in
console.log(Math.random());
