const { storage, compare, isDate } = require("./library/probes.module.cjs");

console.log(storage(), compare("a", "b"), isDate(new Date(0)), isDate({}));
