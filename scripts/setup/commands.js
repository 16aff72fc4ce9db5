import { installTools } from "./install-tools.js";
import { firmwareTools, testTools } from "./tools.js";
import { buildWorkspace } from "./workspace.js";

/** @import { Host } from "./host.js" */

const example = "examples/hello/src/main.ts";
const emulatedTargets = ["qemu-stm32f405", "microbit"];

/**
 * `npm start`: boots the example in QEMU, or runs it in Node where the tools are not to be had.
 * @param {Host} host
 * @returns {boolean} whether it succeeded
 */
export function start(host) {
  const hasTools = installTools(host, firmwareTools);
  if (!buildWorkspace(host)) return false;

  if (!hasTools)
    host.say("\nThe firmware tools are missing (see above), so the example runs in Node instead.");
  return (hasTools ? emulatedTargets : ["node"]).every((target) => {
    const args = ["run", example, "--target", target];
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
    (args.length > 0 || host.run(["node", "bench/hal.js"]))
  );
}
