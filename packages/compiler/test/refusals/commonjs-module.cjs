module.exports = { level: 1 }; // refused: CommonJS
console.log(module.exports.level);
