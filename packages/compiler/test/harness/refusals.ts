import { readFileSync } from "node:fs";
import { CompileError, type Diagnostic } from "../../src/index.js";
import { type BuildOptions, compileForHost } from "./host.js";

interface Mark {
  line: number;
  lineText: string;
  word: string;
}

const MARKER = "// refused: ";

export function readMark(entry: string): Mark | undefined {
  const lines = readFileSync(entry, "utf8").split(/\r?\n/);
  const index = lines.findIndex((line) => line.includes(MARKER));
  if (index < 0) return undefined;
  return { line: index + 1, lineText: lines[index], word: lines[index].split(MARKER)[1] };
}

/** Throws if the program builds, or if the compiler fails in any other way. */
export async function refusalOf(
  entry: string,
  optimizations: BuildOptions["optimizations"] = true,
): Promise<CompileError> {
  try {
    await compileForHost(entry, optimizations);
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
  throw new Error("the program was not refused");
}

function shortcoming(entry: string, mark: Mark, diagnostic: Diagnostic, message: string): string | undefined {
  const { location, reason, hint } = diagnostic;
  if (location?.file !== entry || location.line !== mark.line) return `not refused at line ${mark.line}`;
  // Not in the whole message: its code frame shows the mark itself.
  if (!`${reason}\n${hint}`.includes(mark.word)) return `no mention of "${mark.word}"`;
  if (!message.includes(`:${mark.line}:${location.column}: ${reason}`)) return "no position and reason";
  const frame = `${mark.line} | ${mark.lineText}\n`;
  if (!message.includes(frame) || !/\| +\^$/m.test(message)) return "no code frame";
  if (hint === "" || !message.includes(hint)) return "no hint";
  return undefined;
}

/** How the first diagnostic falls short of what the fixture's mark asks for, if it does. */
export function refusalDifference(entry: string, error: CompileError): string | undefined {
  const mark = readMark(entry);
  if (mark === undefined) return `no line is marked with "${MARKER}WORD"`;
  const problem = shortcoming(entry, mark, error.diagnostics[0], error.message);
  return problem && `${problem}: ${error.message}`;
}
