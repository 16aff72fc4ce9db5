import { load } from "js-yaml";

console.log(JSON.stringify(load("name: node\nrate: 2.5\npins:\n  - 1\n  - 2\nsleep: true\n")));
