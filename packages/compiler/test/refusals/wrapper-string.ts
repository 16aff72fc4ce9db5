const boxed = new String("text"); // refused: wrapper
console.log(typeof boxed);
