import { spawnSync } from "node:child_process";

/**
 * The command line of a headless Chromium that keeps off the network, but for the host rules that it is given.
 * @param {string} profile
 * @param {string} hostRules
 */
export function chromiumCommand(profile, hostRules) {
  return [
    spawnSync("chromium", ["--version"]).error ? "chromium-browser" : "chromium",
    "--headless",
    // The sandbox cannot start as root.
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    "--no-first-run",
    "--disable-quic",
    "--disable-sync",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    `--host-resolver-rules=${hostRules}`,
    `--user-data-dir=${profile}`,
  ];
}
