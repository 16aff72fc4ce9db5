/** Adds a byte to the CRC-7 of a command, which is kept in the upper seven bits. */
export function crc7(crc: number, byte: number): number {
  let next = crc ^ byte;
  for (let bit = 0; bit < 8; bit++) next = ((next << 1) ^ (next & 0x80 ? 0x12 : 0)) & 0xff;
  return next;
}

/** The CRC of a data block: x¹⁶ + x¹² + x⁵ + 1, from 0, a byte at a time and with no table. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    let top = (crc >> 8) ^ byte;
    top ^= top >> 4;
    crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xffff;
  }
  return crc;
}
