let scope = { depth: 0 };
for (let level = 0; level < 9; level++) scope = Object.create(scope);
console.log(scope.depth); // refused: chain
