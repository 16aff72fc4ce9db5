const fs = require("node:fs");

function storage() {
  try {
    return localStorage;
  } catch (error) {
    return error.name;
  }
}

const freeModule = typeof module === "object" && module;
const util = freeModule.require && freeModule.require("node:util");
const compare = typeof Intl === "undefined" ? (a, b) => (a < b ? -1 : 1) : new Intl.Collator("en").compare;

module.exports = {
  load: (path) => fs.readFileSync(path),
  storage,
  compare,
  isDate: util ? util.types.isDate : (value) => value instanceof Date,
};
