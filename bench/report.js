/**
 * Prints a figure, and makes the process fail if it exceeds its limit.
 * @param {string} text
 * @param {number} figure
 * @param {number} limit
 */
export function report(text, figure, limit) {
  console.log(`${text} (limit ${limit})`);
  if (!(figure <= limit)) process.exitCode = 1;
}
