const boxed = new Boolean(false); // refused: wrapper
console.log(typeof boxed);
