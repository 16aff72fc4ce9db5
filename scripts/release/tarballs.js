import { readdirSync } from "node:fs";
import { join } from "node:path";
import { host } from "../setup/host.js";

/**
 * Packs the built packages as a release does. pnpm turns `workspace:` into versions, and adds the root's licence.
 * @param {string} folder An empty one, which receives the tarballs.
 * @param {string} [filter] Which members of the workspace to pack.
 * @returns {string[]} the tarballs' paths
 */
export function packTarballs(folder, filter = "./packages/*") {
  const command = ["pnpm", "--filter", filter, "--recursive", "pack", "--pack-destination", folder];
  if (host.ask(command) === undefined) throw new Error(`This failed: ${command.join(" ")}`);
  return readdirSync(folder).map((name) => join(folder, name));
}

/**
 * Installs the tarballs with npm. They stand in for the registry's `@solder-os` packages.
 * @param {string} folder
 * @param {string[]} tarballs
 */
export function installTarballs(folder, tarballs) {
  const command = ["npm", "install", "--prefix", folder, "--prefer-offline", "--no-audit", "--no-fund"];
  if (!host.run([...command, ...tarballs]))
    throw new Error(`npm could not install the packages in ${folder}`);
}
