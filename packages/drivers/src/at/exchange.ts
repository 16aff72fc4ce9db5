import { DriverError } from "../error.js";

const MAX_REPLY_LINES = 256;
const FAILURES = ["ERROR", "FAIL", "NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE"];

function isFailure(line: string): boolean {
  return FAILURES.includes(line) || line.startsWith("+CME ERROR:") || line.startsWith("+CMS ERROR:");
}

/** "AT+CREG" of "AT+CREG=2". Errors use it, because the values may hold a password. */
function nameOf(command: string): string {
  let end = 0;
  while (end < command.length && command[end] !== "=" && command[end] !== "?") end++;
  return command.slice(0, end);
}

/** A command's name is ASCII. `toUpperCase` would link Unicode's tables into the firmware. */
function asciiUpperCase(name: string): string {
  let upper = "";
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    upper += String.fromCharCode(code >= 0x61 && code <= 0x7a ? code - 0x20 : code);
  }
  return upper;
}

/** A modem's text, made safe to print. */
function printable(line: string): string {
  let text = "";
  for (const character of line) text += character >= " " && character <= "~" ? character : "?";
  return text;
}

/** One command, and its reply so far. */
export class Exchange {
  readonly name: string;
  readonly lines: string[] = [];
  finished = false;
  error: DriverError | undefined;
  readonly #echo: string;
  readonly #replyPrefix: string;

  constructor(commandLine: string) {
    this.name = nameOf(commandLine);
    this.#echo = commandLine;
    this.#replyPrefix = `${asciiUpperCase(this.name.slice(2))}:`;
  }

  /** Whether the line is this command's, even if it also looks like an unsolicited reply. */
  claims(line: string): boolean {
    return line === "OK" || line === "ERROR" || line.startsWith(this.#replyPrefix);
  }

  take(line: string, isWhole: boolean): void {
    if (isWhole ? line === this.#echo : this.#echo.startsWith(line)) return;
    if (!isWhole || (line !== "OK" && !isFailure(line))) {
      if (isWhole && this.lines.length < MAX_REPLY_LINES) this.lines.push(line);
      else this.#overflow(isWhole ? `over ${MAX_REPLY_LINES} lines` : "a line over maximumLineLength");
      return;
    }
    this.finished = true;
    if (line !== "OK") this.error = new DriverError("IO_ERROR", `${this.name} failed: ${printable(line)}`);
  }

  #overflow(excess: string): void {
    this.error ??= new DriverError("OVERFLOW", `the reply to ${this.name} has ${excess}`);
  }
}
