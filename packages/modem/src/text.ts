/** The module would look any other text up as a name. */
export function isIpv4(text: string): boolean {
  const parts = text.split(".");
  return parts.length === 4 && parts.every((part) => `${Number(part) & 0xff}` === part);
}

/** The module has no escape for a control character. */
export function isPlainText(text: string): boolean {
  return [...text].every((letter) => letter >= " " && letter !== "\x7f");
}

export function isHostName(name: string): boolean {
  const allowed = "abcdefghijklmnopqrstuvwxyz0123456789-_.";
  return name !== "" && [...name].every((letter) => letter <= "z" && allowed.includes(letter.toLowerCase()));
}
