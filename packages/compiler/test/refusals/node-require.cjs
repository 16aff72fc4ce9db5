const fs = require("node:fs");

console.log(fs.existsSync("settings.json")); // refused: node:fs
