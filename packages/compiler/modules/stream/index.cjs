module.exports = require("./index.ts").default;
