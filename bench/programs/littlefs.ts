import { logToFiles } from "./log-files.js";

console.log(logToFiles());
console.log("done");
setTimeout(() => {}, 3_600_000);
