/** The pins that a board brings out. */
export interface Pinout {
  /** For each port from A, a mask of its lines. */
  readonly lines: readonly number[];
  /** The same in words, for errors. */
  readonly summary: string;
  readonly aliases: readonly { readonly name: string; readonly pin: string }[];
}

const LETTER_A = 65;

/** Turns "D13" into "PA5", and leaves any other name as it is. */
export function chipNameOf(pinout: Pinout, name: string): string {
  for (const alias of pinout.aliases) {
    if (alias.name === name) return alias.pin;
  }
  return name;
}

function search(pinout: Pinout, name: string): number {
  const own = chipNameOf(pinout, name);
  const port = (own.charCodeAt(1) - LETTER_A) | 0;
  if (port < 0 || port >= pinout.lines.length) return -1;
  for (let line = 0; line < 16; line++) {
    if ((pinout.lines[port] & (1 << line)) !== 0 && own === `P${own[1]}${line}`) return (port << 4) | line;
  }
  return -1;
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
