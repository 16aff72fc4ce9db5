// Fields in network order. A 32-bit value is signed, so that it always fits a register.

export function read8(bytes: Uint8Array, at: number): number {
  return bytes[at] | 0;
}

export function read16(bytes: Uint8Array, at: number): number {
  return (read8(bytes, at) << 8) | read8(bytes, at + 1);
}

export function read32(bytes: Uint8Array, at: number): number {
  return (read16(bytes, at) << 16) | read16(bytes, at + 2);
}

export function write8(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
}

export function write16(bytes: Uint8Array, at: number, value: number): void {
  write8(bytes, at, value >> 8);
  write8(bytes, at + 1, value);
}

export function write32(bytes: Uint8Array, at: number, value: number): void {
  write16(bytes, at, value >> 16);
  write16(bytes, at + 2, value);
}

export function copyBytes(
  target: Uint8Array,
  at: number,
  source: Uint8Array,
  from: number,
  count: number,
): void {
  target.set(source.subarray(from, from + count), at);
}

export function areSameBytes(left: Uint8Array, at: number, right: Uint8Array): boolean {
  for (let index = 0; index < right.length; index++) {
    if (read8(left, at + index) !== right[index]) return false;
  }
  return true;
}
