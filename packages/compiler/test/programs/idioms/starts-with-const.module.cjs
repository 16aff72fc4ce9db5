const rate = 4;
exports.rate = rate;
module.exports.twice = rate * 2;
