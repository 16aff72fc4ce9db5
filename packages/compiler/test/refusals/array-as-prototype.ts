const child = { __proto__: [1] }; // refused: array
console.log(child.length);
