const { members } = require("./index.ts");

module.exports = Object.assign(members.Readable, members);
