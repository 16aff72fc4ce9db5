import { bench } from "./setup/commands.js";
import { host } from "./setup/host.js";

process.exitCode = bench(host, process.argv.slice(2)) ? 0 : 1;
