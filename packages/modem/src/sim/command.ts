/** The module answers "ERROR", as it may to a host that has done nothing wrong. */
export class Refusal extends Error {}

/** The host has broken a rule of the manual. */
export class Violation extends Refusal {}

/** The module's side of the serial port. */
export interface Terminal {
  print(output: string | Buffer): void;
  /** Shows the prompt, and takes that many bytes. */
  prompt(length: number): Promise<Buffer>;
}

/** Keyed by the name with its "=" or "?". What it returns replaces "OK". */
export type Commands = Record<string, (fields: Fields) => unknown>;

/** A command's parameters, which are read in order. Text holds one byte a character. */
export class Fields {
  readonly #values: (string | number | undefined)[] = [];
  #next = 0;

  constructor(text: string) {
    const field = /(?:"((?:[^",\\]|\\.)*)"|(-?\d+))?(,|$)/sy;
    for (let isLast = text === ""; !isLast; ) {
      const match = field.exec(text);
      if (match === null) throw new Violation(`parameter ${this.#values.length + 1} is malformed`);
      const [, quoted, digits, separator] = match;
      this.#values.push(digits === undefined ? quoted?.replace(/\\(.)/gs, "$1") : Number(digits));
      isLast = separator === "";
    }
  }

  /** With no `otherwise`, it is required. */
  integer(least: number, most: number, otherwise?: number): number {
    const value = this.#values[this.#next++] ?? otherwise;
    if (typeof value === "number" && value >= least && value <= most) return value;
    throw new Violation(`parameter ${this.#next} must be a number from ${least} to ${most}`);
  }

  text(longest: number, otherwise?: string): string {
    const value = this.#values[this.#next++] ?? otherwise;
    if (typeof value === "string" && value.length <= longest) return Buffer.from(value, "latin1").toString();
    throw new Violation(`parameter ${this.#next} must be text of up to ${longest} bytes`);
  }

  checkAllRead(): void {
    if (this.#next < this.#values.length) throw new Violation("there are too many parameters");
  }
}

export function need(holds: boolean, rule: string): void {
  if (!holds) throw new Violation(rule);
}
