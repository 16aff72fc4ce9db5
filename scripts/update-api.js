import { updateApiReference } from "./checks/api-reference.js";
import { updateApiReports } from "./checks/api-reports.js";
import { root } from "./setup/host.js";

updateApiReports(root, process.argv.slice(2));
updateApiReference(root);
