console.log(typeof Array.prototype[Symbol.unscopables]); // refused: Symbol.unscopables
