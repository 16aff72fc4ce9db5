parseInt = () => 0; // refused: built-in
console.log(parseInt("12", 10));
