const child = Object.create({ inherited: 1 }); // refused: Object.create
console.log(child.inherited);
