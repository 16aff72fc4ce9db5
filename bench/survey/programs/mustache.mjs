import Mustache from "mustache";

console.log(Mustache.render("{{name}}:{{#pins}} {{.}}{{/pins}}", { name: "a & b", pins: [1, 2] }));
