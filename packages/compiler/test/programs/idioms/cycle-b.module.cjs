var first = require("./cycle-a.module.cjs");
module.exports = { seen: `${first.early()} ${typeof first.report}` };
