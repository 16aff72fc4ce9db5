// The checks other than tests. They read the built packages, so they follow `npm run build` or `npm test`.
import { checkApiReference } from "./checks/api-reference.js";
import { checkApiReports } from "./checks/api-reports.js";
import { checkImports } from "./checks/imports.js";
import { typeProjects } from "./checks/packages.js";
import { checkPublishing } from "./checks/publishing.js";
import { host, root } from "./setup/host.js";

/** @param {string[]} command */
const problemsOf = (command) => (host.run(command) ? [] : [`failed: ${command.join(" ")}`]);

/** @type {Record<string, () => string[] | Promise<string[]>>} */
const checks = {
  lint: () => problemsOf(["biome", "ci", "--error-on-warnings", "."]),
  types: () => typeProjects(root).flatMap((project) => problemsOf(["tsc", "-p", project])),
  imports: () => checkImports(root),
  api: () => checkApiReports(root),
  reference: () => checkApiReference(root),
  publish: checkPublishing,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks);
for (const name of chosen) {
  const problems = Object.hasOwn(checks, name)
    ? await checks[name]()
    : [`no such check; there are: ${Object.keys(checks).join(", ")}`];
  for (const problem of problems) console.log(problem);
  console.log(`check ${name}: ${problems.length === 0 ? "ok" : "FAILED"}`);
  if (problems.length > 0) process.exitCode = 1;
}
