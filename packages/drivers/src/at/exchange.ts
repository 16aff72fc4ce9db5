const SUCCESSES = ["OK", "SEND OK"];
const FAILURES = ["ERROR", "FAIL", "SEND FAIL", "NO CARRIER", "BUSY", "NO ANSWER", "NO DIALTONE"];

/** One command that was sent, from its prompt to its result code. It does no I/O. */
export class AtExchange {
  /** "AT+CREG" of "AT+CREG=2". It is for errors, because the values may hold a password. */
  readonly name: string;
  /** Whether the command has data that the modem has yet to prompt for. */
  awaitsPrompt: boolean;

  constructor(command: string, hasData: boolean) {
    let end = 0;
    while (end < command.length && command[end] !== "=" && command[end] !== "?") end++;
    this.name = command.slice(0, end);
    this.awaitsPrompt = hasData;
  }

  /** What a line means for the command. Some modems say "OK" before their prompt, which ends nothing. */
  classify(line: string): "success" | "failure" | "accepted" | "information" {
    if (SUCCESSES.includes(line)) return this.awaitsPrompt ? "accepted" : "success";
    const isFailure =
      FAILURES.includes(line) || line.startsWith("+CME ERROR:") || line.startsWith("+CMS ERROR:");
    return isFailure ? "failure" : "information";
  }

  /** For a prompt. Returns whether the data is to be written now. */
  takePrompt(): boolean {
    const isDue = this.awaitsPrompt;
    this.awaitsPrompt = false;
    return isDue;
  }
}
