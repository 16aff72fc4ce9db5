export { getUint16, getUint32, setUint16, setUint32 } from "@solder-os/kvstore-port";

export function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

export function setText(bytes: Uint8Array, at: number, text: string): void {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
}

/** Unlike `subarray`, it allocates nothing where that is all of them. */
export function firstBytes(bytes: Uint8Array, count: number): Uint8Array {
  return count < bytes.length ? bytes.subarray(0, count) : bytes;
}

export function divideUp(value: number, unit: number): number {
  return Math.floor((value + unit - 1) / unit);
}

export function alignUp(value: number, unit: number): number {
  return value + ((unit - (value % unit)) % unit);
}
