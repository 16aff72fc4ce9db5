console.log(Object.keys(globalThis)); // refused: global object
