console.log(typeof Function.prototype[Symbol.hasInstance]); // refused: Symbol.hasInstance
