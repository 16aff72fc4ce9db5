import { argumentCount, mayHoldPercent } from "solder:intrinsics";
import { applyFormat, displayText } from "../shared/inspect/format.js";
import { writeLine } from "../shared/output.js";

function log(first: unknown, ...more: unknown[]): void {
  if (argumentCount() === 0) {
    writeLine("");
  } else if (argumentCount() > 1 && typeof first === "string" && mayHoldPercent(first)) {
    writeLine(applyFormat(first, more));
  } else {
    let line = displayText(first);
    for (const value of more) line += ` ${displayText(value)}`;
    writeLine(line);
  }
}

function assert(condition: unknown, message: unknown, ...more: unknown[]): void {
  if (condition) return;
  if (argumentCount() < 2) log("Assertion failed");
  else log(`Assertion failed: ${message}`, ...more);
}

/** A stack lists no calls. */
function trace(first: unknown, ...more: unknown[]): void {
  if (argumentCount() === 0) log("Trace");
  else if (typeof first === "string") log(`Trace: ${first}`, ...more);
  else log("Trace:", first, ...more);
}

export const consoleBuiltin = {
  [Symbol.toStringTag]: "console",
  log,
  info: log,
  debug: log,
  warn: log,
  error: log,
  assert,
  trace,
};
