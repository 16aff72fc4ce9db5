export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (left[index] !== right[index]) return false;
  }
  return true;
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] !== value) return false;
  }
  return true;
}

// All of Mbed's integers are little-endian.

export function getUint16(bytes: Uint8Array, offset: number): number {
  return bytes[offset] | (bytes[offset + 1] << 8);
}

export function getUint32(bytes: Uint8Array, offset: number): number {
  return (getUint16(bytes, offset) | (getUint16(bytes, offset + 2) << 16)) >>> 0;
}

export function setUint16(bytes: Uint8Array, offset: number, value: number): void {
  bytes[offset] = value;
  bytes[offset + 1] = value >>> 8;
}

export function setUint32(bytes: Uint8Array, offset: number, value: number): void {
  setUint16(bytes, offset, value & 0xffff);
  setUint16(bytes, offset + 2, value >>> 16);
}
