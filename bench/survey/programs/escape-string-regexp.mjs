import escapeStringRegexp from "escape-string-regexp";

console.log(escapeStringRegexp("1.5 V (max) - $3?"));
