import type { Outcome } from "./execute.js";
import type { Program } from "./programs.js";

const CONTEXT = 60;

function excerpt(line: string | undefined, column: number): string {
  if (line === undefined) return "the end";
  const start = Math.max(0, column - CONTEXT);
  return JSON.stringify(`${start > 0 ? "…" : ""}${line.slice(start, column + CONTEXT)}`);
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function firstDifferingLine(expected: string, actual: string): string {
  const [wanted, got] = [linesOf(expected), linesOf(actual)];
  let row = 0;
  while (row < wanted.length && wanted[row] === got[row]) row++;
  let column = 0;
  while (column < (wanted[row]?.length ?? 0) && wanted[row][column] === got[row]?.[column]) column++;
  return `line ${row + 1}: expected ${excerpt(wanted[row], column)}, got ${excerpt(got[row], column)}`;
}

function outputDifference(program: Program, expected: string, actual: string): string | undefined {
  if (!program.endsUncaught) return actual === expected ? undefined : firstDifferingLine(expected, actual);
  const start = `${expected}Uncaught`;
  return actual.startsWith(start) ? undefined : firstDifferingLine(start, actual);
}

export function sanitizerReport({ stderr }: Outcome): string | undefined {
  return /^SUMMARY: \w+Sanitizer.*|^.*runtime error:.*/m.exec(stderr)?.[0];
}

/** How a run departs from Node's, if it does. The first line says the most. */
export function difference(program: Program, expected: Outcome, actual: Outcome): string | undefined {
  const problems = [
    sanitizerReport(actual),
    outputDifference(program, expected.stdout, actual.stdout),
    actual.status === expected.status ? undefined : `status: ${actual.status}, not ${expected.status}`,
  ].filter((problem) => problem !== undefined);
  if (problems.length === 0) return undefined;
  return `${problems.join("; ")}\n${actual.stderr}`.trimEnd();
}
