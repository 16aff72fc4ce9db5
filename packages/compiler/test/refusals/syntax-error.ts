const level = 1;
console.log(level +); // refused: Unexpected
