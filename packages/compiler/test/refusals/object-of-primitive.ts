console.log(Object(Symbol("pin"))); // refused: wrapper
