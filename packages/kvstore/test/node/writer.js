// Sets keys until it is killed, and prints the number of each set once it has returned.
import { writeSync } from "node:fs";
import { openStore } from "../../dist/node/index.js";

const [path, first, last] = process.argv.slice(2);
const store = openStore(path);
for (let index = Number(first); index < Number(last); index++) {
  store.set(`key${index % 200}`, `${index},`.repeat(100));
  writeSync(1, `${index}\n`);
}
process.stdin.resume();
