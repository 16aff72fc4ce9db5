Array.prototype.first = () => 1; // refused: built-in
console.log([1].first());
