import { host } from "./setup/host.js";
import { buildWorkspace } from "./setup/workspace.js";

process.exitCode = buildWorkspace(host) ? 0 : 1;
