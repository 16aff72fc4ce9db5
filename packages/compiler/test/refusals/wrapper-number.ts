const boxed = new Number(1); // refused: wrapper
console.log(typeof boxed);
