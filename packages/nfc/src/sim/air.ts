const BIT_NS = 128e9 / 13.56e6;

/** How long a frame takes at 106 kbit/s, with its CRC and a parity bit for each byte. */
export function airTimeNs(length: number): number {
  return (length + 2) * 9 * BIT_NS;
}
