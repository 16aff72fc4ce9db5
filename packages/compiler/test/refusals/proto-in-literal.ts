const child = { ...[1], __proto__: { inherited: 1 } }; // refused: __proto__
console.log(child.inherited);
