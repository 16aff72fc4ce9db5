module.exports = require("./string-decoder.ts").default;
