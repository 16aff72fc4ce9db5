var late;
exports.early = () => late;
var other = require("./cycle-b.module.cjs");
late = 2;
exports.report = () => [other.seen, exports.early(), require("./required.module.js").double(late)].join();
