import { checkBytes, checkList, DnsError } from "./error.js";
import { checkIp } from "./ip.js";
import { DOT, isUsual, labelText } from "./wire/escapes.js";
import { LONGEST_LABEL } from "./wire/limits.js";
import { Reader } from "./wire/reader.js";
import { Writer } from "./wire/writer.js";

export function nameBytes(name: string): Uint8Array {
  const writer = new Writer(new Uint8Array(64));
  writer.name(name, false);
  return writer.finish();
}

/** Gives a name's labels as bytes, with their escapes undone. */
export function splitName(name: string): Uint8Array[] {
  const reader = new Reader(nameBytes(name));
  const labels: Uint8Array[] = [];
  while (reader.remaining > 1) labels.push(reader.string());
  return labels;
}

/** Makes a name of labels that may hold dots or any bytes. Text is taken as UTF-8, as mDNS has it. */
export function joinName(labels: readonly (Uint8Array | string)[]): string {
  let name = "";
  for (const label of checkList("the labels", labels)) {
    const bytes = typeof label === "string" ? new TextEncoder().encode(label) : checkBytes("a label", label);
    if (bytes.length === 0) throw new DnsError("INVALID_NAME", "a label is empty");
    name += labelText(bytes, 0, bytes.length);
  }
  return new Reader(nameBytes(name || ".")).name();
}

/** Whether it is short, and has no capital, no empty label and nothing to escape. */
function isPlain(name: string): boolean {
  if (typeof name !== "string" || name === "" || name.length > LONGEST_LABEL) return false;
  let previous = DOT;
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code === DOT ? previous === DOT : !isUsual(code)) return false;
    previous = code;
  }
  return true;
}

/** One spelling for each name: absolute, in lower case, and with just the escapes that the decoder writes. */
export function canonicalName(name: string): string {
  if (isPlain(name)) return name.endsWith(".") ? name : `${name}.`;
  const bytes = nameBytes(name);
  // No length is as high as a capital letter.
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] >= 0x41 && bytes[index] <= 0x5a) bytes[index] |= 0x20;
  }
  return new Reader(bytes).name();
}

/** Whether a decoded name is the canonical one, but for its case. */
export function isSameName(decoded: string, canonical: string): boolean {
  return (
    decoded === canonical || (decoded.length === canonical.length && canonicalName(decoded) === canonical)
  );
}

/** The name that holds an address's PTR records. */
export function reverseName(address: string): string {
  const bytes = checkIp(address);
  let name = bytes.length === 4 ? "in-addr.arpa." : "ip6.arpa.";
  for (const byte of bytes) {
    const labels = bytes.length === 4 ? byte : `${(byte & 15).toString(16)}.${(byte >> 4).toString(16)}`;
    name = `${labels}.${name}`;
  }
  return name;
}
