// In the tutorial, a block of `ts` is the file that its first line names. A `console` block has commands, each after
// "$ " and before its output. One that follows `<!-- keeps running -->` is left running.
import { patternOf } from "./manual-examples.js";

/**
 * @typedef {{ file: string, code: string }} FileStep
 * @typedef {{ command: string, output: RegExp, keepsRunning: boolean }} CommandStep
 */

const BLOCK = /^(<!-- keeps running -->\n\n)?```(ts|console)\n(.*?)^```$/gms;

/**
 * @param {string} markdown
 * @returns {(FileStep | CommandStep)[]}
 */
export function findSteps(markdown) {
  /** @type {(FileStep | CommandStep)[]} */
  const steps = [];
  for (const [, mark, language, text] of markdown.replaceAll("\r\n", "\n").matchAll(BLOCK)) {
    if (language === "ts") {
      const file = /^\/\/ (\S+)\n/.exec(text)?.[1];
      if (file === undefined) throw new Error(`a block of the tutorial names no file: ${text}`);
      steps.push({ file, code: text });
      continue;
    }
    for (const [, command, output] of text.matchAll(/^\$ (.+)\n((?:(?!\$ ).*\n)*)/gm))
      steps.push({ command, output: patternOf(output), keepsRunning: mark !== undefined });
  }
  return steps;
}
