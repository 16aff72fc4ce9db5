import { parseIpv4 } from "@solder-os/netsocket-port";

const HOST_NAME_CHARACTERS = "abcdefghijklmnopqrstuvwxyz0123456789-_.";

/** The module would look any other text up as a name. */
export function isIpv4(text: string): boolean {
  return parseIpv4(text) !== undefined;
}

/** The module has no escape for a control character. */
export function isPlainText(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code === 0x7f) return false;
  }
  return true;
}

/** Changes only A to Z. `toLowerCase` would link Unicode's tables into the firmware. */
export function asciiLowerCase(text: string): string {
  let lower = "";
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    lower += String.fromCharCode(code >= 0x41 && code <= 0x5a ? code + 0x20 : code);
  }
  return lower;
}

export function isHostName(name: string): boolean {
  for (const letter of asciiLowerCase(name)) if (!HOST_NAME_CHARACTERS.includes(letter)) return false;
  return name !== "";
}
