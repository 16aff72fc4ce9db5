/** @import { Host } from "./host.js" */
/** @import { Tool } from "./tools.js" */

const managers = /** @type {const} */ ([
  { name: "apt-get", install: "apt-get install", needsRoot: true },
  { name: "dnf", install: "dnf install", needsRoot: true },
  { name: "pacman", install: "pacman -S", needsRoot: true },
  { name: "brew", install: "brew install", needsRoot: false },
]);

/**
 * Installs the missing tools with apt-get. Where that is not possible, it says how to install them.
 * @param {Host} host
 * @param {Tool[]} tools
 * @returns {boolean} whether all are now present
 */
export function installTools(host, tools) {
  let missing = tools.filter((tool) => !tool.isPresent(host));
  if (missing.length === 0) return true;

  const manager = managers.find(({ name }) => host.ask([name, "--version"]) !== undefined);
  const asRoot = manager?.name === "apt-get" ? rootPrefix(host) : undefined;
  if (asRoot) {
    installWithApt(host, asRoot, packagesFor(missing, "apt-get"));
    missing = missing.filter((tool) => !tool.isPresent(host));
    if (missing.length === 0) return true;
  }

  host.say(`Missing: ${missing.map((tool) => tool.name).join(", ")}.`);
  host.say(advice(host, manager, missing));
  return false;
}

/**
 * @param {Host} host
 * @returns {string[] | undefined} what to put before a command to run it as root, if there is a way
 */
function rootPrefix(host) {
  if (host.isRoot) return [];
  // With no terminal, nobody can type a password.
  const probe = host.isInteractive ? ["sudo", "--version"] : ["sudo", "-n", "true"];
  return host.ask(probe) === undefined ? undefined : ["sudo"];
}

/**
 * @param {Host} host
 * @param {string[]} asRoot
 * @param {string[]} packages
 */
function installWithApt(host, asRoot, packages) {
  host.say(`Installing with ${[...asRoot, "apt-get"].join(" ")}: ${packages.join(" ")}`);
  const apt = [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"];
  // One broken source fails the update, yet the packages may still be there to install.
  host.run([...apt, "update"]);
  host.run([...apt, "install", "-y", "--no-install-recommends", ...packages]);
}

/**
 * @param {Tool[]} tools
 * @param {keyof Tool["packages"]} manager
 */
function packagesFor(tools, manager) {
  return [...new Set(tools.flatMap((tool) => tool.packages[manager]))];
}

/**
 * @param {Host} host
 * @param {(typeof managers)[number] | undefined} manager
 * @param {Tool[]} missing
 */
function advice(host, manager, missing) {
  if (manager) {
    const sudo = manager.needsRoot && !host.isRoot ? "sudo " : "";
    const packages = packagesFor(missing, manager.name);
    const unpackaged = missing.filter((tool) => tool.packages[manager.name].length === 0);
    const lines = unpackaged.map((tool) => `${manager.name} has no ${tool.name}: get it from its makers.`);
    if (packages.length > 0)
      lines.unshift(`To install, run:\n  ${sudo}${manager.install} ${packages.join(" ")}`);
    return lines.join("\n");
  }
  if (host.platform === "darwin") {
    return `To install, get Homebrew and run:\n  brew install ${packagesFor(missing, "brew").join(" ")}`;
  }
  if (host.platform === "win32") {
    return "Run this command again inside Debian, which you get with:\n  wsl --install -d Debian";
  }
  return `Install your system's equivalents of Debian's ${packagesFor(missing, "apt-get").join(" ")}`;
}
