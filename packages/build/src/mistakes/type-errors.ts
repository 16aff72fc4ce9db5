import type { Diagnostic } from "@solder-os/compiler";
import type TS from "typescript";
import { locate, ts } from "./typescript.js";

/** A module that cannot be found is for the bundler to report, and one that has no types is no mistake. */
const ABOUT_MISSING_TYPES = [2307, 2580, 2591, 2792, 2882, 7016];
const UNKNOWN_NAME = [2304, 2552, 2583, 2584];
/** The web's declarations have a timer as a number. In firmware and in Node it is an object with these. */
const TIMER_METHOD = /^Property '(ref|unref|hasRef)' does not exist on type 'number'/;

function isMistake(
  { code, start = 0, length = 0, messageText }: TS.Diagnostic,
  file: TS.SourceFile,
): boolean {
  if (typeof messageText === "string" && TIMER_METHOD.test(messageText)) return false;
  // Such as `setImmediate`, in an app that has not installed Node's types.
  if (UNKNOWN_NAME.includes(code)) return !(file.text.slice(start, start + length) in globalThis);
  return !ABOUT_MISSING_TYPES.includes(code);
}

export function findTypeErrors(program: TS.Program, file: TS.SourceFile): Diagnostic[] {
  return program
    .getSemanticDiagnostics(file)
    .filter((found) => found.category === ts.DiagnosticCategory.Error && isMistake(found, file))
    .map(({ code, start = 0, messageText }) => {
      const [reason, ...details] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
      const hint = [...details.slice(-1), `This is TypeScript's error TS${code}.`].join(" ").trim();
      return { location: locate(file, start), reason, hint };
    });
}
