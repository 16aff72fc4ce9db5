const readings = [1];
Object.defineProperty(readings, 0, { get: () => 2 }); // refused: attributes
console.log(readings[0]);
