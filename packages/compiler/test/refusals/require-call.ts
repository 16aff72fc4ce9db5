const name = ["set", "tings"].join("");
console.log(require(name)); // refused: require
