const FAILURES = ["ERROR", "FAIL", "NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE"];

/** One command that was sent, from its prompt to its result code. It does no I/O. */
export class AtExchange {
  /** "AT+CREG" of "AT+CREG=2". It is for errors, because the values may hold a password. */
  readonly name: string;
  /** Whether the command has data that the modem has yet to prompt for. */
  awaitsPrompt: boolean;
  readonly #hasData: boolean;

  constructor(command: string, hasData: boolean) {
    let end = 0;
    while (end < command.length && command[end] !== "=" && command[end] !== "?") end++;
    this.name = command.slice(0, end);
    this.awaitsPrompt = hasData;
    this.#hasData = hasData;
  }

  /** Whether the line is the result of this command's data. For a command that has none, it is left from another. */
  isResultOfData(line: string): boolean {
    return this.#hasData && (line === "SEND OK" || line === "SEND FAIL");
  }

  /** What a line means for the command. Some modems say "OK" before their prompt, which ends nothing. */
  classify(line: string): "success" | "failure" | "accepted" | "information" {
    const isOfData = this.isResultOfData(line);
    if (line === "OK" || (isOfData && line === "SEND OK")) return this.awaitsPrompt ? "accepted" : "success";
    const isFailure =
      isOfData || FAILURES.includes(line) || line.startsWith("+CME ERROR:") || line.startsWith("+CMS ERROR:");
    return isFailure ? "failure" : "information";
  }

  /** For a prompt. Returns whether the data is to be written now. */
  takePrompt(): boolean {
    const isDue = this.awaitsPrompt;
    this.awaitsPrompt = false;
    return isDue;
  }
}
