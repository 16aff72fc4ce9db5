import { isAbsolute, relative } from "node:path";

export interface SourceLocation {
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  lineText: string;
}

/** Why a construct is refused, and the way out. */
export interface Refusal {
  reason: string;
  hint: string;
}

export interface Diagnostic extends Refusal {
  location: SourceLocation | undefined;
  /** The calls that lead to the location, outermost first. */
  callPath?: { name: string; location: SourceLocation }[];
}

/** Something that compiles, but badly. */
export interface Warning extends Diagnostic {
  /** Ready to print. */
  message: string;
}

/** A program that cannot be compiled. The message is ready to print. */
export class CompileError extends Error {
  override readonly name = "CompileError";
  /** From one short list that all packages share. */
  readonly kind = "unsupported";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

const FRAME_WIDTH = 120;

export function formatDiagnostic({ location, reason, hint, callPath = [] }: Diagnostic): string {
  const lines = [location ? `${formatLocation(location)}: ${reason}` : reason];
  if (location) lines.push(...codeFrame(location));
  for (const call of callPath) lines.push(`  ${formatLocation(call.location)} calls ${call.name}`);
  lines.push(`  ${hint}`);
  return lines.map(printable).join("\n");
}

function formatLocation({ file, line, column }: SourceLocation): string {
  const nearby = relative(process.cwd(), file);
  const path = nearby.startsWith("..") || isAbsolute(nearby) ? file : nearby;
  return `${path}:${line}:${column}`;
}

function codeFrame({ line, column, lineText }: SourceLocation): string[] {
  const start = column > FRAME_WIDTH ? column - FRAME_WIDTH / 2 : 0;
  const text = lineText.slice(start, start + FRAME_WIDTH).replaceAll("\t", " ");
  const gutter = String(line);
  return [`  ${gutter} | ${text}`, `  ${" ".repeat(gutter.length)} | ${" ".repeat(column - 1 - start)}^`];
}

/** Source text must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}
