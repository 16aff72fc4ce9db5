/** Polynomial division, a bit at a time. It shares nothing with the driver's CRCs. */
function remainder(bytes: Iterable<number>, width: number, polynomial: number): number {
  let crc = 0;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) {
      const carry = ((crc >> (width - 1)) ^ (byte >> bit)) & 1;
      crc = ((crc << 1) ^ (carry ? polynomial : 0)) & ((1 << width) - 1);
    }
  }
  return crc;
}

/** The last byte of a command or a register. */
export function commandCheck(bytes: Iterable<number>): number {
  return (remainder(bytes, 7, 0x09) << 1) | 1;
}

export function dataCheck(bytes: Iterable<number>): number[] {
  const crc = remainder(bytes, 16, 0x1021);
  return [crc >> 8, crc & 0xff];
}

export function csdOf(size: number, isHighCapacity: boolean, isWriteProtected: boolean): Uint8Array {
  const csd = new Uint8Array(16);
  function put(lowest: number, value: number): void {
    for (let bit = lowest, rest = value; rest > 0; bit++, rest >>= 1)
      csd[15 - (bit >> 3)] |= (rest & 1) << (bit & 7);
  }
  // A card of 2 GiB can state its size only in blocks of 1024 bytes.
  const blockBits = isHighCapacity || size <= 2 ** 30 ? 9 : 10;
  put(96, 0x32); // TRAN_SPEED
  put(80, blockBits); // READ_BL_LEN
  if (isHighCapacity) {
    put(126, 1); // CSD_STRUCTURE
    put(48, size / 2 ** 19 - 1); // C_SIZE
  } else {
    put(62, size / 2 ** (9 + blockBits) - 1); // C_SIZE
    put(47, 7); // C_SIZE_MULT
  }
  put(12, Number(isWriteProtected)); // TMP_WRITE_PROTECT
  csd[15] = commandCheck(csd.subarray(0, 15));
  return csd;
}
