/** CRC_A of ISO/IEC 14443-3. It is sent low byte first, and a frame that ends in its own gives 0. */
export function crcA(bytes: Uint8Array): number {
  let crc = 0x6363;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return crc;
}
