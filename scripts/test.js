import { test } from "./setup/commands.js";
import { host } from "./setup/host.js";

process.exitCode = test(host, process.argv.slice(2)) ? 0 : 1;
