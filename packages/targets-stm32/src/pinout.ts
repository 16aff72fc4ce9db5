/** The pins that a board brings out. */
export interface Pinout {
  /** For each port from A, a mask of its lines. */
  readonly lines: readonly number[];
  /** The same in words, for errors. */
  readonly summary: string;
  readonly aliases: readonly { readonly name: string; readonly pin: string }[];
}

const LETTER_A = 65;
const LETTER_P = 80;
const DIGIT_0 = 48;

/** Turns "D13" into "PA5", and leaves any other name as it is. */
export function chipNameOf(pinout: Pinout, name: string): string {
  for (const alias of pinout.aliases) {
    if (alias.name === name) return alias.pin;
  }
  return name;
}

function search(pinout: Pinout, name: string): number {
  const own = chipNameOf(pinout, name);
  const hasTwoDigits = own.length === 4 && own.charCodeAt(2) === DIGIT_0 + 1;
  if ((own.length !== 3 && !hasTwoDigits) || own.charCodeAt(0) !== LETTER_P) return -1;
  const port = (own.charCodeAt(1) - LETTER_A) | 0;
  const digit = (own.charCodeAt(own.length - 1) - DIGIT_0) | 0;
  if (port < 0 || port >= pinout.lines.length || digit < 0 || digit > 9) return -1;
  const line = hasTwoDigits ? 10 + digit : digit;
  return (pinout.lines[port] & (1 << line)) === 0 ? -1 : (port << 4) | line;
}

export function hasPin(pinout: Pinout, name: string): boolean {
  return search(pinout, name) >= 0;
}

/** Sixteen times the port and then the line. Throws if there is no such pin. */
export function findPin(pinout: Pinout, name: string): number {
  const place = search(pinout, name);
  if (place < 0) throw new RangeError(`there is no pin "${name}": this board has ${pinout.summary}`);
  return place;
}

export function pinNamesOf({ lines, aliases }: Pinout): string[] {
  const names: string[] = [];
  for (let port = 0; port < lines.length; port++) {
    for (let line = 0; line < 16; line++) {
      if ((lines[port] & (1 << line)) !== 0) names.push(`P${String.fromCharCode(LETTER_A + port)}${line}`);
    }
  }
  return [...names, ...aliases.map(({ name }) => name)];
}
