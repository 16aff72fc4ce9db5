import { DriverError } from "../error.js";
import { AtExchange } from "./exchange.js";

const MAX_REPLY_LINES = 256;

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

/** What has come in answer to one line of commands. */
export class Reply {
  readonly exchange: AtExchange;
  readonly data: Uint8Array | undefined;
  readonly lines: string[] = [];
  finished = false;
  error: DriverError | undefined;
  readonly #echo: string;
  readonly #names: string[];

  constructor(commands: readonly string[], echo: string, data: Uint8Array | undefined) {
    this.exchange = new AtExchange(commands[0], data !== undefined);
    this.data = data;
    this.#echo = echo;
    this.#names = commands.map((command) => new AtExchange(command, false).name);
  }

  /** Whether the line is this reply's, even if it also looks like an unsolicited one. */
  claims(line: string): boolean {
    if (line === "OK" || line === "ERROR" || this.exchange.isResultOfData(line)) return true;
    return this.#names.some((name) => line.startsWith(`${asciiUpperCase(name.slice(2))}:`));
  }

  take(line: string, isWhole: boolean): void {
    if (isWhole ? line === this.#echo : this.#echo.startsWith(line)) return;
    const meaning = isWhole ? this.exchange.classify(line) : "information";
    if (meaning === "information") {
      if (isWhole && this.lines.length < MAX_REPLY_LINES) this.lines.push(line);
      else this.#overflow(isWhole ? `over ${MAX_REPLY_LINES} lines` : "a line over maximumLineLength");
    } else if (meaning !== "accepted") this.finished = true;
    if (meaning === "failure")
      this.error = new DriverError("IO_ERROR", `${this.#names.join(";")} failed: ${printable(line)}`);
  }

  #overflow(excess: string): void {
    this.error ??= new DriverError("OVERFLOW", `the reply to ${this.#names.join(";")} has ${excess}`);
  }
}
