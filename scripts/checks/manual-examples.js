// An example that is run is a block of `ts` or `js`, and right after it a `console` block: one command, and its output.
// The code is saved as the file that the command names. In the output, "…" stands for any text.

/**
 * @typedef {object} Example
 * @property {string} file
 * @property {string} code
 * @property {string} command For a shell.
 * @property {RegExp} output
 */

const EXAMPLE = /^```[jt]s\n((?:(?!```).*\n)+)```\n\n```console\n\$ (.+)\n((?:(?!```).*\n)+)```$/gm;

/**
 * @param {string} markdown
 * @returns {Example[]}
 */
export function findExamples(markdown) {
  return [...markdown.replaceAll("\r\n", "\n").matchAll(EXAMPLE)].map(([, code, command, output]) => {
    const file = /[\w.]+\.(ts|mjs)\b/.exec(command)?.[0];
    if (file === undefined)
      throw new Error(`the command of an example names no .ts or .mjs file: ${command}`);
    return { file, code, command, output: patternOf(output) };
  });
}

/** @param {string} output */
export function patternOf(output) {
  const pattern = output.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", "[^]*");
  return new RegExp(`^${pattern}$`);
}
