import { installTools } from "./install-tools.js";
import { firmwareTools, testTools } from "./tools.js";
import { buildPackages, buildWorkspace, getMbedTls, installDependencies } from "./workspace.js";

/** @import { Host } from "./host.js" */

const example = "examples/sensor-node";
const main = `${example}/src/main.ts`;

const inQemu = [
  ["build", main, "--target", "qemu-sensor-node", "--out", `${example}/build`],
  ["run", `${example}/qemu/demo.ts`, "--target", "node"],
];
const inSimulator = [["run", main, "--target", "sensor-node", "--sim"]];

/**
 * `npm start`: shows the sensor node as firmware in QEMU, or in the simulator where the tools are not to be had.
 * @param {Host} host
 * @returns {boolean} whether it succeeded
 */
export function start(host) {
  const hasTools = installTools(host, firmwareTools);
  if (!buildWorkspace(host)) return false;

  if (!hasTools)
    host.say("\nThe firmware tools are missing (see above), so the example runs in the simulator instead.");
  return (hasTools ? inQemu : inSimulator).every((args) => {
    host.say(`\n$ solder ${args.join(" ")}`);
    return host.run(["node", "packages/build/bin/solder.js", ...args]);
  });
}

/**
 * The test files that were asked for.
 * @typedef {object} Suite
 * @property {string[]} needs
 * @property {() => Promise<boolean>} run
 * @property {() => Promise<void>} close
 */

/**
 * `npm test`: sets up what the chosen tests need, and runs them.
 * @param {Host} host
 * @param {() => Promise<Suite>} openSuite
 * @returns {Promise<boolean>} whether it succeeded
 */
export async function test(host, openSuite) {
  if (!installDependencies(host)) return false;
  const { needs, run, close } = await openSuite();
  try {
    const tools = testTools.filter(({ need }) => needs.includes(need));
    if (needs.includes("mbedtls") && !getMbedTls(host)) return false;
    return installTools(host, tools) && (needs.length === 0 || buildPackages(host)) && (await run());
  } finally {
    await close();
  }
}

const otherBenchmarks = [
  ["bench/hal.js"],
  ["packages/build/bin/solder.js", "run", "bench/pauses.js", "--target", "node"],
  ["bench/build-times.js"],
];

/**
 * `npm run bench`
 * @param {Host} host
 * @param {string[]} args for the comparison of kernels, which then runs alone
 * @returns {boolean} whether it succeeded
 */
export function bench(host, args) {
  return (
    installTools(host, firmwareTools) &&
    buildWorkspace(host) &&
    host.run(["node", "bench/compare.js", ...args]) &&
    (args.length > 0 || otherBenchmarks.every((command) => host.run(["node", ...command])))
  );
}

/**
 * `npm run figures`
 * @param {Host} host
 * @param {string[]} args
 * @returns {boolean} whether it succeeded
 */
export function figures(host, args) {
  return (
    installTools(host, firmwareTools) &&
    buildWorkspace(host) &&
    host.run(["node", "bench/figures/update.js", ...args])
  );
}
