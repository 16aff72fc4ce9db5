// The first byte of each frame of ISO/IEC 14443-4, with no CID and no NAD.

export const RATS = 0xe0;
export const PPS = 0xd0;
export const INFORMATION = 0x02;
export const ACK = 0xa2;
export const NAK = 0xb2;
export const DESELECT = 0xc2;
export const WAIT = 0xf2;

export const BLOCK_NUMBER = 0x01;
export const CHAINING = 0x10;

/** Frame sizes, with the CRC, by their code in RATS and ATS. Greater codes count as the last. */
export const frameSizes: readonly number[] = [16, 24, 32, 40, 48, 64, 96, 128, 256];

/** The bytes of a frame that are not its payload: the first, and the CRC. */
export const OVERHEAD = 3;

export function frameSizeOf(code: number): number {
  return frameSizes[Math.min(code, frameSizes.length - 1)];
}

export function isInformation(first: number): boolean {
  return (first & ~(BLOCK_NUMBER | CHAINING)) === INFORMATION;
}
