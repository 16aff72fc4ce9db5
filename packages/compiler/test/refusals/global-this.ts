console.log(Object.keys(globalThis)); // refused: globalThis
