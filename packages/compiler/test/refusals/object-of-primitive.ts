console.log(Object(1)); // refused: wrapper
