import { toolsFolder } from "./host.js";

/**
 * Installs the pinned pnpm and the dependencies inside the repository, and builds every package.
 * @param {import("./host.js").Host} host
 * @returns {boolean} whether all of that succeeded
 */
export function buildWorkspace(host) {
  /** @param {string} message @param {string[]} command */
  function step(message, command) {
    host.say(message);
    if (host.run(command)) return true;
    host.say(`Stopped, because this failed: ${command.join(" ")}`);
    return false;
  }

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
  const installDependencies = ["pnpm", "install", "--frozen-lockfile", "--config.confirmModulesPurge=false"];

  return (
    (hasPnpm || step(`Installing ${pnpm} into ${toolsFolder}/`, installPnpm)) &&
    step("Installing the dependencies in pnpm-lock.yaml into node_modules/", installDependencies) &&
    step("Building the packages", ["turbo", "run", "build", "--concurrency=100%"])
  );
}
