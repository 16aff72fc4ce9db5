import { toolsFolder } from "./host.js";

/** @import { Host } from "./host.js" */

/**
 * @param {Host} host
 * @param {string} message
 * @param {string[]} command
 */
function step(host, message, command) {
  host.say(message);
  if (host.run(command)) return true;
  host.say(`Stopped, because this failed: ${command.join(" ")}`);
  return false;
}

/**
 * Installs the pinned pnpm and the dependencies inside the repository.
 * @param {Host} host
 * @returns {boolean} whether that succeeded
 */
export function installDependencies(host) {
  const pnpm = host.packageManager;
  const hasPnpm = `pnpm@${host.ask(["pnpm", "--version"])}` === pnpm;
  const installPnpm = [
    "npm",
    "install",
    "--prefix",
    toolsFolder,
    "--no-save",
    "--no-audit",
    "--no-fund",
    pnpm,
  ];
  const install = ["pnpm", "install", "--frozen-lockfile", "--config.confirmModulesPurge=false"];

  return (
    (hasPnpm || step(host, `Installing ${pnpm} into ${toolsFolder}/`, installPnpm)) &&
    step(host, "Installing the dependencies in pnpm-lock.yaml into node_modules/", install)
  );
}

/** @param {Host} host */
export function buildPackages(host) {
  return step(host, "Building the packages", ["turbo", "run", "build", "--concurrency=100%"]);
}

/** @param {Host} host */
export function getMbedTls(host) {
  return host.run(["node", "scripts/mbedtls.js"]);
}

/** @param {Host} host */
export function buildWorkspace(host) {
  if (!installDependencies(host)) return false;
  // All else builds without it, and its script has said what to do.
  getMbedTls(host);
  return buildPackages(host);
}
