module.exports = require("./promises.ts").default;
