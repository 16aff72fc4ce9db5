// For implementations, which hold an IPv4 address as one signed word.

const DOT = 0x2e;
const ZERO = 0x30;

/** Gives undefined for anything but four decimal parts. It refuses a leading zero, which some take for octal. */
export function parseIpv4(text: string): number | undefined {
  let word = 0;
  let part = -1;
  let dots = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index) | 0;
    if (code === DOT && part >= 0 && dots < 3) {
      word = (word << 8) | part;
      part = -1;
      dots = (dots + 1) | 0;
      continue;
    }
    if (code < ZERO || code > ZERO + 9 || part === 0) return undefined;
    part = (Math.max(part, 0) * 10 + code - ZERO) | 0;
    if (part > 255) return undefined;
  }
  return dots === 3 && part >= 0 ? (word << 8) | part : undefined;
}

export function formatIpv4(address: number): string {
  return `${address >>> 24}.${(address >> 16) & 255}.${(address >> 8) & 255}.${address & 255}`;
}
