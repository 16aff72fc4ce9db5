import { installTools } from "./install-tools.js";
import { firmwareTools, testTools } from "./tools.js";
import { buildWorkspace } from "./workspace.js";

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
 * `npm test`
 * @param {Host} host
 * @param {string[]} args for vitest
 * @returns {boolean} whether it succeeded
 */
export function test(host, args) {
  return installTools(host, testTools) && buildWorkspace(host) && host.run(["vitest", "run", ...args]);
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
