import { readFileSync } from "node:fs";

console.log(readFileSync("settings.json", "utf8")); // refused: node:fs
