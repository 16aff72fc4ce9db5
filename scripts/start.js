import { start } from "./setup/commands.js";
import { host } from "./setup/host.js";

process.exitCode = start(host) ? 0 : 1;
