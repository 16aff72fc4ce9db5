// Writes a tarball of each package, as a release would publish it.
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { packTarballs } from "./release/tarballs.js";
import { host } from "./setup/host.js";
import { buildWorkspace } from "./setup/workspace.js";

const [path, ...others] = process.argv.slice(2);
if (path === undefined || others.length > 0) {
  console.error("Give one folder for the tarballs, as in: npm run pack -- ~/solder-packages");
  process.exit(2);
}
if (!buildWorkspace(host)) process.exit(1);
const folder = resolve(process.env.INIT_CWD ?? ".", path);
mkdirSync(folder, { recursive: true });
packTarballs(folder);
console.log(`Wrote the packages to ${folder}`);
